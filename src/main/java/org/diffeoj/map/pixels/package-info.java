/** Internal. Where an image lies on another, and its pixels as flat arrays. */
package org.diffeoj.map.pixels;
