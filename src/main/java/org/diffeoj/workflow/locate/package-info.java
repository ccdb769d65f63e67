/** Places sections in a volume. Internal. */
package org.diffeoj.workflow.locate;
