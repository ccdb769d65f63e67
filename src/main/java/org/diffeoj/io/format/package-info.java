/** Internal. What an image format must offer, and the formats that Java and ImageJ read for us. */
package org.diffeoj.io.format;
