/** Internal. NRRD and MetaImage: a header of text, and pixels end to end. */
package org.diffeoj.io.raw;
