package org.diffeoj.fft;

import org.jtransforms.fft.FloatFFT_1D;

/** Lines of any length, one at a time, by JTransforms. */
final class LibraryFft implements TileFft {
  private final int length;
  private final FloatFFT_1D fft;

  LibraryFft(int length) {
    this.length = length;
    this.fft = new FloatFFT_1D(length);
  }

  @Override
  public void transform(float[][] re, float[][] im, int width) {
    float[] line = new float[2 * length];
    for (int j = 0; j < width; j++) {
      for (int k = 0; k < length; k++) {
        line[2 * k] = re[k][j];
        line[2 * k + 1] = im[k][j];
      }
      fft.complexForward(line);
      for (int k = 0; k < length; k++) {
        re[k][j] = line[2 * k];
        im[k][j] = line[2 * k + 1];
      }
    }
  }
}
