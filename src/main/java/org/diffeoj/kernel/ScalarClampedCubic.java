package org.diffeoj.kernel;

import static org.diffeoj.kernel.ScalarInterpolation.fourTaps;

/** {@link Kernels#clampedCubic}, point by point. */
final class ScalarClampedCubic {
  private ScalarClampedCubic() {}

  static void interpolate(Located points, CubicWeights weights, float[][] planes, float[] out) {
    int row = points.rowStride;
    int ahead = points.isFlat() ? 0 : 1;
    for (int p = 0, n = points.count; p < n; p++) {
      int i = points.cells[p];
      if (i >= 0) {
        int k = points.planes[p];
        float[] near = planes[k];
        float[] far = planes[k + ahead];
        // In an even background, the range is one value.
        boolean even = (changes(near, i, row, near[i]) | changes(far, i, row, near[i])) == 0;
        out[p] =
            even
                ? near[i] + 0f
                : clamped(sum(weights, p, planes, k - ahead, i - 1, row), near, far, i, row);
      }
    }
  }

  private static float sum(
      CubicWeights weights, int p, float[][] planes, int first, int i, int row) {
    float[][] x = weights.taps[0];
    float[][] y = weights.taps[1];
    float[][] z = weights.taps[2];
    float x0 = x[0][p];
    float x1 = x[1][p];
    float x2 = x[2][p];
    float x3 = x[3][p];
    float sum = 0;
    for (int k = 0; k < z.length; k++) {
      float[] f = planes[first + k];
      sum +=
          z[k][p]
              * ((y[0][p] * fourTaps(f, i - row, x0, x1, x2, x3)
                      + y[1][p] * fourTaps(f, i, x0, x1, x2, x3))
                  + (y[2][p] * fourTaps(f, i + row, x0, x1, x2, x3)
                      + y[3][p] * fourTaps(f, i + 2 * row, x0, x1, x2, x3)));
    }
    return sum;
  }

  /** Signs are far quicker to compare than the range is to find. Adding 0 gives 0 one sign. */
  private static float clamped(float sum, float[] near, float[] far, int i, int row) {
    int first = Float.floatToRawIntBits(near[i] - sum);
    if (!Float.isFinite(sum)) {
      return Float.NaN;
    } else if (sides(near, i, row, sum, first) < 0 || sides(far, i, row, sum, first) < 0) {
      return sum;
    }
    float least = Math.min(least(near, i, row), least(far, i, row));
    float greatest = Math.max(greatest(near, i, row), greatest(far, i, row));
    return Math.max(least, Math.min(sum, greatest)) + 0f;
  }

  /** The bits in which any of four pixels differs from the value. */
  private static int changes(float[] f, int i, int row, float value) {
    int bits = Float.floatToRawIntBits(value);
    return (bits ^ Float.floatToRawIntBits(f[i]))
        | (bits ^ Float.floatToRawIntBits(f[i + 1]))
        | (bits ^ Float.floatToRawIntBits(f[i + row]))
        | (bits ^ Float.floatToRawIntBits(f[i + row + 1]));
  }

  /** Negative if one of four pixels lies on the other side of the value than the first. */
  private static int sides(float[] f, int i, int row, float value, int first) {
    return (first ^ Float.floatToRawIntBits(f[i] - value))
        | (first ^ Float.floatToRawIntBits(f[i + 1] - value))
        | (first ^ Float.floatToRawIntBits(f[i + row] - value))
        | (first ^ Float.floatToRawIntBits(f[i + row + 1] - value));
  }

  private static float least(float[] f, int i, int row) {
    return Math.min(Math.min(f[i], f[i + 1]), Math.min(f[i + row], f[i + row + 1]));
  }

  private static float greatest(float[] f, int i, int row) {
    return Math.max(Math.max(f[i], f[i + 1]), Math.max(f[i + row], f[i + row + 1]));
  }
}
