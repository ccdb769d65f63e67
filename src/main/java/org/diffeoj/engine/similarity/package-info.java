/** Internal. What makes two images alike. */
package org.diffeoj.engine.similarity;
