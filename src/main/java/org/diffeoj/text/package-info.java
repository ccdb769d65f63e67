/** Internal. How users spell names. */
package org.diffeoj.text;
