package org.diffeoj.map;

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

  /**
   * The value where all taps exist, kept within the range of the surrounding pixels. It is NaN
   * elsewhere, and beside a gap.
   */
  float ordinary(float x, float y, float z) {
    int i = (int) x;
    int j = (int) y;
    int k = (int) z;
    if (i < 1
        || j < 1
        || i >= width - 2
        || j >= height - 2
        || (taps == 1 ? !(Math.abs(z) <= 0.5f) : k < 1 || k >= planes.length - 2)) {
      return Float.NaN;
    }
    int at = j * width + i;
    float[] near = planes[k];
    float[] far = planes[taps == 1 ? 0 : k + 1];
    // In a flat background, that range is one value.
    if ((differences(near, at, near[at]) | differences(far, at, near[at])) == 0) {
      return near[at];
    }
    float x0 = outer(x - i);
    float x2 = inner(1 - (x - i));
    float x3 = outer(1 - (x - i));
    float x1 = 1 - x0 - x2 - x3;
    float y0 = outer(y - j);
    float y2 = inner(1 - (y - j));
    float y3 = outer(1 - (y - j));
    float y1 = 1 - y0 - y2 - y3;
    float sum = 0;
    for (int tap = 0; tap < taps; tap++) {
      float[] p = planes[taps == 1 ? 0 : k - 1 + tap];
      float inPlane =
          (y0 * row(p, at - width, x0, x1, x2, x3) + y1 * row(p, at, x0, x1, x2, x3))
              + (y2 * row(p, at + width, x0, x1, x2, x3)
                  + y3 * row(p, at + 2 * width, x0, x1, x2, x3));
      sum += taps == 1 ? inPlane : weight(tap, z - k) * inPlane;
    }
    // Signs are far quicker to compare than the range is to find.
    int first = Float.floatToRawIntBits(near[at] - sum);
    boolean within =
        first == 0 || sides(near, at, sum, first) < 0 || sides(far, at, sum, first) < 0;
    return !Float.isFinite(sum)
        ? Float.NaN
        : within
            ? sum
            : Math.max(
                Math.min(least(near, at), least(far, at)),
                Math.min(sum, Math.max(greatest(near, at), greatest(far, at))));
  }

  /** The bits in which any of four pixels differs from the value. */
  private int differences(float[] p, int at, float value) {
    int bits = Float.floatToRawIntBits(value);
    return (bits ^ Float.floatToRawIntBits(p[at]))
        | (bits ^ Float.floatToRawIntBits(p[at + 1]))
        | (bits ^ Float.floatToRawIntBits(p[at + width]))
        | (bits ^ Float.floatToRawIntBits(p[at + width + 1]));
  }

  /** Negative if one of four pixels lies on the other side of the value than the first. */
  private int sides(float[] p, int at, float value, int first) {
    return (first ^ Float.floatToRawIntBits(p[at] - value))
        | (first ^ Float.floatToRawIntBits(p[at + 1] - value))
        | (first ^ Float.floatToRawIntBits(p[at + width] - value))
        | (first ^ Float.floatToRawIntBits(p[at + width + 1] - value));
  }

  private float least(float[] p, int at) {
    return Math.min(Math.min(p[at], p[at + 1]), Math.min(p[at + width], p[at + width + 1]));
  }

  private float greatest(float[] p, int at) {
    return Math.max(Math.max(p[at], p[at + 1]), Math.max(p[at + width], p[at + width + 1]));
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
  static float weight(int tap, float t) {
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
