/** Internal. The frames of a time-lapse as one job. */
package org.diffeoj.workflow.series;
