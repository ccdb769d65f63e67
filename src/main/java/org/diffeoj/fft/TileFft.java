package org.diffeoj.fft;

/**
 * The unnormalised forward Fourier transform of every line in a tile (see {@link Lines}). Passing
 * the real and imaginary parts the other way round gives the inverse.
 *
 * <p>The rows of a tile may come back as other arrays of that tile.
 */
interface TileFft {
  void transform(float[][] re, float[][] im, int width);

  static TileFft of(int length) {
    return Fourier.isFastSize(length) ? new ButterflyFft(length) : new LibraryFft(length);
  }
}
