package org.diffeoj.map;

/**
 * Keys' cubic convolution, with a = −1/2, of an image whose border pixels go on outwards.
 *
 * <p>It has no branch that depends on the data. The JIT leaves out what it has not seen taken, and
 * would compile it anew each time that the pixels ran into another border.
 */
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

  /** Whether {@link #inside} serves this x. */
  boolean isInside(float x) {
    return x >= 1 && x < width - 2;
  }

  /** The value where the four columns around x all exist; y and z are at least −1. */
  float inside(float x, float y, float z) {
    int i = (int) x;
    int j = floor(y);
    int k = floor(z);
    float tx = x - i;
    float ty = y - j;
    float tz = z - k;
    float x0 = outer(tx);
    float x2 = inner(1 - tx);
    float x3 = outer(1 - tx);
    float x1 = 1 - x0 - x2 - x3;
    float y0 = outer(ty);
    float y2 = inner(1 - ty);
    float y3 = outer(1 - ty);
    float y1 = 1 - y0 - y2 - y3;
    int r0 = clamp(j - 1, height) * width + i;
    int r1 = clamp(j, height) * width + i;
    int r2 = clamp(j + 1, height) * width + i;
    int r3 = clamp(j + 2, height) * width + i;
    float sum = 0;
    for (int tap = 0; tap < taps; tap++) {
      float[] p = planes[clamp(k - 1 + tap, planes.length)];
      float inPlane =
          (y0 * row(p, r0, x0, x1, x2, x3) + y1 * row(p, r1, x0, x1, x2, x3))
              + (y2 * row(p, r2, x0, x1, x2, x3) + y3 * row(p, r3, x0, x1, x2, x3));
      sum += taps == 1 ? inPlane : weight(tap, tz) * inPlane;
    }
    return sum;
  }

  /** The value at any position of at least −1, more slowly. */
  float anywhere(float x, float y, float z) {
    int i = floor(x);
    int j = floor(y);
    int k = floor(z);
    int c0 = clamp(i - 1, width);
    int c1 = clamp(i, width);
    int c2 = clamp(i + 1, width);
    int c3 = clamp(i + 2, width);
    float x0 = outer(x - i);
    float x2 = inner(1 - (x - i));
    float x3 = outer(1 - (x - i));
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

  private static float row(float[] p, int i, float w0, float w1, float w2, float w3) {
    return (w0 * p[i - 1] + w1 * p[i]) + (w2 * p[i + 1] + w3 * p[i + 2]);
  }

  /** The kernel for the four pixels around a position a fraction t past tap 1. */
  private static float weight(int tap, float t) {
    return tap == 0 ? outer(t) : tap == 1 ? inner(t) : tap == 2 ? inner(1 - t) : outer(1 - t);
  }

  /** The kernel at distance t. */
  private static float inner(float t) {
    return 1 + t * t * (1.5f * t - 2.5f);
  }

  /** The kernel at distance 1 + t. */
  private static float outer(float t) {
    return -0.5f * t * (1 - t) * (1 - t);
  }

  private static int floor(float position) {
    return (int) (position + 1.0) - 1;
  }

  static int clamp(int index, int size) {
    return Math.max(0, Math.min(size - 1, index));
  }
}
