/** Internal. Bio-Formats, where it is present. It is under the GPL, so it is never bundled. */
package org.diffeoj.io.bioformats;
