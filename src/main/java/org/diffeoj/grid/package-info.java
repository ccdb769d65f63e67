/** Internal. Grids, fields, Fourier transforms, interpolation and parallel loops. */
package org.diffeoj.grid;
