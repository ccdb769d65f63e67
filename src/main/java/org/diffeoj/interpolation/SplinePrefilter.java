package org.diffeoj.interpolation;

import org.diffeoj.grid.LineFilter;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.kernel.Rows;

/**
 * Turns periodic samples into the coefficients of the cubic B-spline through them, by Unser's
 * recursive filter. The output repeats one coefficient before the line and two after it, so that
 * evaluation never has to wrap.
 */
final class SplinePrefilter implements LineFilter {
  static final int PADDING = 3;

  private static final float POLE = (float) (Math.sqrt(3) - 2);
  private static final float GAIN = -6 * POLE;

  /** The pole to this power is below single precision. */
  private static final int HORIZON = 13;

  private final int n;

  SplinePrefilter(int length) {
    n = length;
  }

  @Override
  public int outputLength() {
    return n + PADDING;
  }

  @Override
  public void apply(float[][] in, float[][] out, int width) {
    float[] carry = out[0];
    runIn(in, n - HORIZON, 1, 1, carry, width);
    for (int k = 0; k < n; k++) {
      Kernels.active().combine(1, in[k], POLE, k == 0 ? carry : in[k - 1], in[k], width);
    }
    runIn(in, HORIZON - 1, -1, GAIN, out[n + 1], width);
    for (int k = n - 1; k >= 0; k--) {
      Kernels.active().combine(GAIN, in[k], POLE, out[k + 2], out[k + 1], width);
    }
    System.arraycopy(out[n], 0, out[0], 0, width);
    System.arraycopy(out[1], 0, out[n + 1], 0, width);
    System.arraycopy(out[2], 0, out[n + 2], 0, width);
  }

  /** Runs the recursion over the samples that precede a line's end, to find its state there. */
  private void runIn(float[][] in, int start, int step, float gain, float[] state, int width) {
    Rows.scale(gain, in[Math.floorMod(start, n)], state, width);
    for (int t = 1; t < HORIZON; t++) {
      Kernels.active()
          .combine(gain, in[Math.floorMod(start + t * step, n)], POLE, state, state, width);
    }
  }
}
