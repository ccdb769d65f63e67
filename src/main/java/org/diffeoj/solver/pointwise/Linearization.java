package org.diffeoj.solver.pointwise;

import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.parallel.Parallel;

/**
 * A force f and a symmetric Hessian Q at every node: the gradient and the Gauss–Newton Hessian of
 * the data terms, for motions measured in cells.
 *
 * <p>A node's numbers lie together, because interpolation reads them together: (fx, fy, xx, xy, yy)
 * in 2D and (fx, fy, fz, xx, xy, xz, yy, yz, zz) in 3D.
 */
public final class Linearization {
  final Grid grid;
  final int width;
  final float[] values;

  public Linearization(Grid grid) {
    this.grid = grid;
    width = grid.dimensions() == 2 ? 5 : 9;
    values = new float[Math.multiplyExact(width, grid.points())];
  }

  public void clear() {
    Fields.clear(values);
  }

  /** Where Q's entry (a, b) lies among a node's numbers; f's entry a lies at a. */
  public int hessianEntry(int a, int b) {
    int d = grid.dimensions();
    int row = Math.min(a, b);
    return d + row * (2 * d - row - 1) / 2 + Math.max(a, b);
  }

  /** The sums of one entry along a row of nodes times 1, x and x², where x = x0 + i·dx. */
  public double[] rowMoments(int row, int entry, double x0, double dx) {
    double sum = 0;
    double first = 0;
    double second = 0;
    double x = x0;
    int length = grid.size(0) * width;
    for (int n = row * length + entry; n < (row + 1) * length; n += width, x += dx) {
      sum += values[n];
      first += values[n] * x;
      second += values[n] * x * x;
    }
    return new double[] {sum, first, second};
  }

  /** A component of f, for motions in the grid's units. */
  public float[] force(int a) {
    return entry(a, 1 / grid.spacing(a));
  }

  /** An entry of Q, for motions in the grid's units. */
  public float[] hessian(int a, int b) {
    return entry(hessianEntry(a, b), 1 / (grid.spacing(a) * grid.spacing(b)));
  }

  private float[] entry(int entry, double factor) {
    float[] field = grid.newField();
    for (int i = 0; i < field.length; i++) {
      field[i] = (float) factor * values[i * width + entry];
    }
    return field;
  }

  /** Writes f, for motions in the grid's units. */
  void copyForce(float[][] out) {
    Parallel.points(
        grid.points(),
        (from, to) -> {
          for (int a = 0; a < out.length; a++) {
            float perUnit = (float) (1 / grid.spacing(a));
            float[] component = out[a];
            for (int i = from; i < to; i++) {
              component[i] = perUnit * values[i * width + a];
            }
          }
        });
  }

  /** The mean of Q's trace, for motions in the grid's units. */
  double meanTrace() {
    double sum = 0;
    for (int a = 0; a < grid.dimensions(); a++) {
      int first = hessianEntry(a, a);
      double part = Parallel.sum(grid.points(), 1, (from, to) -> sum(first, from, to));
      sum += part / (grid.spacing(a) * grid.spacing(a));
    }
    return sum / grid.points();
  }

  private double sum(int entry, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i * width + entry];
    }
    return sum;
  }

  /** out = Q·w, for motions in the grid's units. */
  void applyHessian(float[][] w, float[][] out) {
    Parallel.points(
        grid.points(),
        (from, to) -> {
          if (w.length == 2) {
            apply2d(w, out, from, to);
          } else {
            apply3d(w, out, from, to);
          }
        });
  }

  private void apply2d(float[][] w, float[][] out, int from, int to) {
    float sx = (float) (1 / grid.spacing(0));
    float sy = (float) (1 / grid.spacing(1));
    float[] q = values;
    for (int i = from, n = 5 * from; i < to; i++, n += 5) {
      float x = sx * w[0][i];
      float y = sy * w[1][i];
      out[0][i] = sx * (q[n + 2] * x + q[n + 3] * y);
      out[1][i] = sy * (q[n + 3] * x + q[n + 4] * y);
    }
  }

  private void apply3d(float[][] w, float[][] out, int from, int to) {
    float sx = (float) (1 / grid.spacing(0));
    float sy = (float) (1 / grid.spacing(1));
    float sz = (float) (1 / grid.spacing(2));
    float[] q = values;
    for (int i = from, n = 9 * from; i < to; i++, n += 9) {
      float x = sx * w[0][i];
      float y = sy * w[1][i];
      float z = sz * w[2][i];
      out[0][i] = sx * (q[n + 3] * x + q[n + 4] * y + q[n + 5] * z);
      out[1][i] = sy * (q[n + 4] * x + q[n + 6] * y + q[n + 7] * z);
      out[2][i] = sz * (q[n + 5] * x + q[n + 7] * y + q[n + 8] * z);
    }
  }
}
