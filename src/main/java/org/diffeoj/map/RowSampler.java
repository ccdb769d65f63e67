package org.diffeoj.map;

import java.util.Arrays;
import org.diffeoj.kernel.CubicWeights;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.kernel.Located;
import org.diffeoj.transform.Interpolation;

/**
 * Reads a row of positions from any number of channels. The kernels locate them once, and leave
 * borders, gaps and labels to the {@link Sampler}. It serves one thread.
 */
final class RowSampler {
  private final int width;
  private final boolean cubic;
  private final boolean byKernel;
  private final float[][] positions;
  private final Located points;
  private final CubicWeights weights;
  private final float[] values;
  private float near;
  private float far;

  /** For rows of this width, from an image of this size. */
  RowSampler(int[] size, int width, Interpolation interpolation) {
    this.width = width;
    cubic = interpolation == Interpolation.CUBIC;
    byKernel = cubic || interpolation == Interpolation.LINEAR;
    positions = Kernels.newRows(3, width);
    points = new Located(byKernel ? width : 0, size, cubic ? 1 : 0);
    weights = new CubicWeights(size.length, cubic ? width : 0);
    values = Kernels.newRow(width);
  }

  /** Of the positions, one array per axis, only those between two depths will be read. */
  void moveTo(double[][] row, float newNear, float newFar) {
    near = newNear;
    far = newFar;
    for (int a = 0; a < row.length; a++) {
      narrowRow(row[a], positions[a]);
    }
    if (byKernel) {
      for (int p = 0; p < width && !(Float.isInfinite(near) && Float.isInfinite(far)); p++) {
        // Its planes may be missing, so it must be a stray.
        positions[0][p] = isWanted(p) ? positions[0][p] : Float.NaN;
      }
      Kernels.active().locate(points, positions, width);
    }
    if (cubic) {
      weights.ofKeys(points);
    }
  }

  /** Writes one channel's pixels from {@code start} on. */
  void sample(Sampler sampler, float[][] planes, float fill, float[] out, int start) {
    if (cubic) {
      Kernels.active().clampedCubic(points, weights, planes, values);
    } else if (byKernel) {
      Kernels.active().linear(points, planes, values);
    } else {
      Arrays.fill(values, Float.NaN);
    }
    for (int s = 0; s < points.strayCount(); s++) {
      values[points.stray(s)] = Float.NaN;
    }
    for (int p = 0; p < width; p++) {
      if (Float.isFinite(values[p])) {
        out[start + p] = values[p];
      } else if (isWanted(p)) {
        out[start + p] = sampler.valueOr(fill, positions[0][p], positions[1][p], positions[2][p]);
      }
    }
  }

  private boolean isWanted(int point) {
    return positions[2][point] >= near && positions[2][point] < far;
  }

  private static void narrowRow(double[] row, float[] out) {
    for (int p = 0; p < row.length; p++) {
      out[p] = (float) row[p];
    }
  }
}
