package org.diffeoj.interpolation;

import static org.diffeoj.kernel.CubicWeights.splineInner;
import static org.diffeoj.kernel.CubicWeights.splineOuter;

import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.parallel.Parallel;

/**
 * The periodic cubic B-spline that interpolates a field. Positions are in cells, with node i at i.
 *
 * <p>The coefficients are padded: along each axis, entry i + 1 belongs to node i, for i from −1 to
 * n + 1. A position in cell i therefore uses entries i to i + 3.
 */
public final class Spline {
  private final Grid grid;
  private final float[] coefficients;
  private final int rowStride;
  private final int planeStride;

  /** A spline that is zero until it is fitted. */
  public Spline(Grid grid) {
    this.grid = grid;
    rowStride = grid.size(0) + SplinePrefilter.PADDING;
    planeStride = rowStride * (grid.size(1) + SplinePrefilter.PADDING);
    int planes = grid.dimensions() == 2 ? 1 : grid.size(2) + SplinePrefilter.PADDING;
    coefficients = Kernels.newRow(Math.multiplyExact(planeStride, planes));
  }

  /** One spline per field. */
  public static Spline[] through(Grid grid, float[]... fields) {
    Separable prefilter = prefilter(grid);
    Spline[] splines = new Spline[fields.length];
    Parallel.tasks(fields.length, c -> splines[c] = new Spline(grid));
    for (int c = 0; c < fields.length; c++) {
      prefilter.apply(fields[c], splines[c].coefficients);
    }
    return splines;
  }

  /** The filter that maps a field to {@link #coefficients}. */
  static Separable prefilter(Grid grid) {
    return new Separable(grid, a -> new SplinePrefilter(grid.size(a)));
  }

  /** The padded coefficients. Not a copy. */
  public float[] coefficients() {
    return coefficients;
  }

  /** The index of the first coefficient that cell (x, y, z) uses. */
  public int index(int x, int y, int z) {
    return z * planeStride + y * rowStride + x;
  }

  /** The weight of coefficient {@code tap} (0 to 3) at a fraction t into a cell. */
  public static float weight(int tap, float t) {
    return switch (tap) {
      case 0 -> splineOuter(1 - t);
      case 1 -> splineInner(t);
      case 2 -> splineInner(1 - t);
      default -> splineOuter(t);
    };
  }

  /** The value anywhere; z is ignored in 2D. */
  public float at(double x, double y, double z) {
    int i = (int) Math.floor(x);
    int j = (int) Math.floor(y);
    int k = (int) Math.floor(z);
    int index =
        index(
            Math.floorMod(i, grid.size(0)),
            Math.floorMod(j, grid.size(1)),
            Math.floorMod(k, grid.size(2)));
    return grid.dimensions() == 2
        ? inCell(index, (float) (x - i), (float) (y - j))
        : inCell(index, (float) (x - i), (float) (y - j), (float) (z - k));
  }

  private float inCell(int index, float x, float y) {
    float[] c = coefficients;
    int s = rowStride;
    float x0 = splineOuter(1 - x);
    float x1 = splineInner(x);
    float x3 = splineOuter(x);
    float x2 = 1 - x0 - x1 - x3;
    float y0 = splineOuter(1 - y);
    float y1 = splineInner(y);
    float y3 = splineOuter(y);
    float y2 = 1 - y0 - y1 - y3;
    return y0 * row(c, index, x0, x1, x2, x3)
        + y1 * row(c, index + s, x0, x1, x2, x3)
        + y2 * row(c, index + 2 * s, x0, x1, x2, x3)
        + y3 * row(c, index + 3 * s, x0, x1, x2, x3);
  }

  private float inCell(int index, float x, float y, float z) {
    int s = planeStride;
    float z0 = splineOuter(1 - z);
    float z1 = splineInner(z);
    float z3 = splineOuter(z);
    float z2 = 1 - z0 - z1 - z3;
    float y0 = splineOuter(1 - y);
    float y1 = splineInner(y);
    float y3 = splineOuter(y);
    float y2 = 1 - y0 - y1 - y3;
    float x0 = splineOuter(1 - x);
    float x1 = splineInner(x);
    float x3 = splineOuter(x);
    float x2 = 1 - x0 - x1 - x3;
    float[] c = coefficients;
    int r = rowStride;
    float sum = 0;
    for (int k = 0, i = index; k < 4; k++, i += s) {
      float plane =
          y0 * row(c, i, x0, x1, x2, x3)
              + y1 * row(c, i + r, x0, x1, x2, x3)
              + y2 * row(c, i + 2 * r, x0, x1, x2, x3)
              + y3 * row(c, i + 3 * r, x0, x1, x2, x3);
      sum += plane * (k == 0 ? z0 : k == 1 ? z1 : k == 2 ? z2 : z3);
    }
    return sum;
  }

  private static float row(float[] c, int i, float w0, float w1, float w2, float w3) {
    return (w0 * c[i] + w1 * c[i + 1]) + (w2 * c[i + 2] + w3 * c[i + 3]);
  }
}
