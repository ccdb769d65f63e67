/** Internal. An image at any resolution, and the grids of each level. */
package org.diffeoj.engine.pyramid;
