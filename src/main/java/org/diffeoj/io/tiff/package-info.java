/** Internal. TIFF. */
package org.diffeoj.io.tiff;
