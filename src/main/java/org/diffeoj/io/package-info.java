/** Internal. Opens and writes images in any of the formats of the subpackages. */
package org.diffeoj.io;
