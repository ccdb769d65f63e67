/** Internal. Fourier transforms of real fields, and spectral derivatives. */
package org.diffeoj.fft;
