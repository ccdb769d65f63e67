package org.diffeoj.solver.pointwise;

import java.util.Arrays;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.kernel.Rows;
import org.diffeoj.parallel.Parallel;

/**
 * A force f and a symmetric Hessian Q at every node: the gradient and the Gauss–Newton Hessian of
 * the data terms, for motions measured in cells.
 */
public final class Linearization {
  final Grid grid;

  /** (fx, fy, xx, xy, yy) in 2D, and (fx, fy, fz, xx, xy, xz, yy, yz, zz) in 3D. */
  final float[][] fields;

  public Linearization(Grid grid) {
    this.grid = grid;
    fields = grid.newFields(grid.dimensions() == 2 ? 5 : 9);
  }

  public void clear() {
    Fields.clear(fields);
  }

  /** Where Q's entry (a, b) lies among the fields; f's entry a lies at a. */
  public int hessianEntry(int a, int b) {
    int d = grid.dimensions();
    int row = Math.min(a, b);
    return d + row * (2 * d - row - 1) / 2 + Math.max(a, b);
  }

  /** The sums of one entry along a row of nodes times 1, x and x², where x = x0 + i·dx. */
  public double[] rowMoments(int row, int entry, double x0, double dx) {
    float[] values = fields[entry];
    double sum = 0;
    double first = 0;
    double second = 0;
    double x = x0;
    for (int i = row * grid.size(0); i < (row + 1) * grid.size(0); i++, x += dx) {
      sum += values[i];
      first += values[i] * x;
      second += values[i] * x * x;
    }
    return new double[] {sum, first, second};
  }

  /** Writes a component of f, for motions in the grid's units. */
  public void copyForce(int a, float[] out) {
    Fields.scale(1 / grid.spacing(a), fields[a], out);
  }

  /** Writes an entry of Q, for motions in the grid's units. */
  public void copyHessian(int a, int b, float[] out) {
    Fields.scale(perArea(a, b), fields[hessianEntry(a, b)], out);
  }

  /** The mean of Q's trace, for motions in the grid's units. */
  public double meanTrace() {
    double sum = 0;
    for (int a = 0; a < grid.dimensions(); a++) {
      sum += perArea(a, a) * Fields.mean(fields[hessianEntry(a, a)]);
    }
    return sum;
  }

  /** out = Q·w, for motions in the grid's units. */
  void applyHessian(float[][] w, float[][] out) {
    Parallel.points(
        grid.points(),
        (from, to) -> {
          for (int a = 0; a < w.length; a++) {
            Arrays.fill(out[a], from, to, 0);
            for (int b = 0; b < w.length; b++) {
              Rows.addProduct(perArea(a, b), fields[hessianEntry(a, b)], w[b], out[a], from, to);
            }
          }
        });
  }

  private float perArea(int a, int b) {
    return (float) (1 / (grid.spacing(a) * grid.spacing(b)));
  }
}
