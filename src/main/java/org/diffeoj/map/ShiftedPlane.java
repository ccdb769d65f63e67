package org.diffeoj.map;

import java.util.Arrays;
import org.diffeoj.kernel.Kernels;

/**
 * Cubic interpolation of a plane that is only shifted. All pixels then have the same weights, so
 * whole rows are vectorised. It serves one thread.
 */
final class ShiftedPlane {
  private final float[] plane;
  private final int width;
  private final int height;
  private final double[] shift;
  private final float[][] taps;
  private final float[] sum;
  private final float[] least;
  private final float[] greatest;

  ShiftedPlane(float[] plane, int[] size, double[] shift) {
    this.plane = plane;
    this.shift = shift;
    width = size[0];
    height = size[1];
    taps = Kernels.newRows(4, width);
    sum = Kernels.newRow(width);
    least = new float[width];
    greatest = new float[width];
  }

  /** Writes row y of an output. The sampler serves the borders and the gaps. */
  void sampleRow(int y, int length, Sampler sampler, float fill, float[] out) {
    int dx = (int) Math.floor(shift[0]);
    int row = y + (int) Math.floor(shift[1]);
    int from = Math.max(0, 1 - dx);
    int count = Math.min(length, width - 2 - dx) - from;
    Arrays.fill(out, y * length, (y + 1) * length, Float.NaN);
    if (count > 0 && row >= 1 && row < height - 2) {
      interpolate(row * width + from + dx, count);
      System.arraycopy(sum, 0, out, y * length + from, count);
    }
    for (int x = 0, i = y * length; x < length; x++, i++) {
      if (Float.isNaN(out[i])) {
        out[i] = sampler.valueOr(fill, (float) (x + shift[0]), (float) (y + shift[1]), 0);
      }
    }
  }

  private void interpolate(int start, int count) {
    gather(plane, start - width - 1, width, count + 3);
    blend(shift[1], count + 3);
    gather(sum, 0, 1, count);
    blend(shift[0], count);
    for (int corner = 0; corner < 4; corner++) {
      System.arraycopy(plane, start + corner / 2 * width + corner % 2, taps[corner], 0, count);
    }
    leastRun(taps[0], taps[1], least, count);
    greatestRun(taps[0], taps[1], greatest, count);
    for (int corner = 2; corner < 4; corner++) {
      leastRun(least, taps[corner], least, count);
      greatestRun(greatest, taps[corner], greatest, count);
    }
    leastRun(sum, greatest, sum, count);
    greatestRun(sum, least, sum, count);
  }

  private void gather(float[] values, int start, int stride, int count) {
    for (int tap = 0; tap < 4; tap++) {
      System.arraycopy(values, start + tap * stride, taps[tap], 0, count);
    }
  }

  private void blend(double position, int count) {
    float t = (float) (position - Math.floor(position));
    Kernels.active()
        .combine(
            CubicConvolution.weight(0, t),
            taps[0],
            CubicConvolution.weight(1, t),
            taps[1],
            sum,
            count);
    Kernels.active()
        .addTwo(
            CubicConvolution.weight(2, t),
            taps[2],
            CubicConvolution.weight(3, t),
            taps[3],
            sum,
            count);
  }

  private static void leastRun(float[] a, float[] b, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = Math.min(a[i], b[i]);
    }
  }

  private static void greatestRun(float[] a, float[] b, float[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = Math.max(a[i], b[i]);
    }
  }
}
