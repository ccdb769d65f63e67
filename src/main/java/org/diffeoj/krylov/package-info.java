/** Internal. Iterative methods for symmetric operators. They know nothing of images. */
package org.diffeoj.krylov;
