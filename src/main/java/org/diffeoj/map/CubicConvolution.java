package org.diffeoj.map;

import static org.diffeoj.kernel.CubicWeights.keysInner;
import static org.diffeoj.kernel.CubicWeights.keysOuter;

/** Keys' cubic convolution, with a = −1/2, of an image whose border pixels go on outwards. */
final class CubicConvolution {
  private final int width;
  private final int height;
  private final float[][] planes;
  private final int taps;

  CubicConvolution(int width, int height, float[][] planes) {
    this.width = width;
    this.height = height;
    this.planes = planes;
    taps = planes.length == 1 ? 1 : 4;
  }

  /** The value at any position of at least −1. Away from the borders, a kernel is quicker. */
  float anywhere(float x, float y, float z) {
    int i = floor(x);
    int j = floor(y);
    int k = floor(z);
    int c0 = clamp(i - 1, width);
    int c1 = clamp(i, width);
    int c2 = clamp(i + 1, width);
    int c3 = clamp(i + 2, width);
    float x0 = keysOuter(x - i);
    float x2 = keysInner(1 - (x - i));
    float x3 = keysOuter(1 - (x - i));
    float x1 = 1 - x0 - x2 - x3;
    float sum = 0;
    for (int line = 0; line < 4 * taps; line++) {
      float[] p = planes[clamp(k - 1 + line / 4, planes.length)];
      int r = clamp(j - 1 + line % 4, height) * width;
      float row = (x0 * p[r + c0] + x1 * p[r + c1]) + (x2 * p[r + c2] + x3 * p[r + c3]);
      sum += (taps == 1 ? 1 : weight(line / 4, z - k)) * weight(line % 4, y - j) * row;
    }
    return sum;
  }

  /** The kernel for the four pixels around a position a fraction t past tap 1. */
  static float weight(int tap, float t) {
    return tap == 0
        ? keysOuter(t)
        : tap == 1 ? keysInner(t) : tap == 2 ? keysInner(1 - t) : keysOuter(1 - t);
  }

  private static int floor(float position) {
    return (int) (position + 1.0) - 1;
  }

  static int clamp(int index, int size) {
    return Math.max(0, Math.min(size - 1, index));
  }
}
