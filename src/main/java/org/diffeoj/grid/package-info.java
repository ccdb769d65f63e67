/** Internal. Regular grids, and arithmetic and filters for the fields on them. */
package org.diffeoj.grid;
