/** Internal. One pair of ImageJ images: its channels and its report. */
package org.diffeoj.workflow.pair;
