/** Internal. Many pairs as one job that can be resumed and split. */
package org.diffeoj.workflow.batch;
