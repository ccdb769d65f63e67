/** Internal. Velocities and displacements as splines, and the maps of points that they make. */
package org.diffeoj.map.field;
