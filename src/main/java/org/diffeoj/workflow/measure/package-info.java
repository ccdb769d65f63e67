/** Internal. Overlaps, distances and summaries by region. */
package org.diffeoj.workflow.measure;
