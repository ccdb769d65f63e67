/** Internal. Positions in space: affine maps, units, and the spaces of medical images. */
package org.diffeoj.space;
