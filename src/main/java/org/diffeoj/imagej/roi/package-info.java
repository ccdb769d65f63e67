/** Internal. ImageJ's selections, as masks, as landmarks and under a transform. */
package org.diffeoj.imagej.roi;
