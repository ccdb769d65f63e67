package org.diffeoj.interpolation;

import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.parallel.Parallel;

/**
 * Periodic cubic-spline interpolation at one displaced point per node. The points are located once
 * and serve any number of fields. It owns buffers: one caller at a time.
 */
public final class Stencil {
  private final Grid grid;
  private final Spline spline;
  private final Separable prefilter;
  private final int[] cell;
  private final float[][] fraction;

  public Stencil(Grid grid) {
    this(grid, new Spline(grid), Spline.prefilter(grid));
  }

  private Stencil(Grid grid, Spline spline, Separable prefilter) {
    this.grid = grid;
    this.spline = spline;
    this.prefilter = prefilter;
    cell = new int[grid.points()];
    fraction = grid.newVectorField();
  }

  /** A stencil for other points that shares this one's buffers. */
  public Stencil sibling() {
    return new Stencil(grid, spline, prefilter);
  }

  /** Puts node x's point at x + factor · displacement(x), in the grid's units of length. */
  public void locate(double factor, float[][] displacement) {
    Parallel.rows(
        grid.rows(),
        grid.size(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            for (int a = 0; a < fraction.length; a++) {
              locateRow(row, a, (float) (factor / grid.spacing(a)), displacement[a]);
            }
          }
        });
  }

  private void locateRow(int row, int axis, float factor, float[] displacement) {
    int n = grid.size(axis);
    int stride = spline.index(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);
    int node = axis == 0 ? 0 : axis == 1 ? row % grid.size(1) : row / grid.size(1);
    int advance = axis == 0 ? 1 : 0;
    float[] part = fraction[axis];
    for (int i = row * grid.size(0), end = i + grid.size(0); i < end; i++, node += advance) {
      float shift = factor * displacement[i];
      float whole = (float) Math.floor(shift);
      part[i] = shift - whole;
      int position = node + (int) whole;
      if (position < 0 || position >= n) {
        position = Math.floorMod(position, n);
      }
      cell[i] = (1 - advance) * cell[i] + position * stride;
    }
  }

  /** {@code out} may be {@code field}. */
  public void interpolate(float[] field, float[] out) {
    prefilter.apply(field, spline.coefficients());
    Parallel.rows(
        grid.points(),
        4,
        (from, to) -> {
          if (fraction.length == 2) {
            evaluate(fraction[0], fraction[1], from, to, out);
          } else {
            evaluate(fraction[0], fraction[1], fraction[2], from, to, out);
          }
        });
  }

  private void evaluate(float[] x, float[] y, int from, int to, float[] out) {
    for (int i = from; i < to; i++) {
      out[i] = spline.inCell(cell[i], x[i], y[i]);
    }
  }

  private void evaluate(float[] x, float[] y, float[] z, int from, int to, float[] out) {
    for (int i = from; i < to; i++) {
      out[i] = spline.inCell(cell[i], x[i], y[i], z[i]);
    }
  }
}
