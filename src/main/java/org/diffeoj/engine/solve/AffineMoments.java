package org.diffeoj.engine.solve;

import org.diffeoj.grid.Grid;
import org.diffeoj.solver.pointwise.Linearization;
import org.diffeoj.space.Affine;

/**
 * A linearisation summed against (x, y[, z], 1), which is all that affine motions feel of it. A
 * motion is a d × (d + 1) matrix, row by row, on the coordinates given to the constructor.
 */
final class AffineMoments {
  private final int d;
  private final int m;
  private final double[] force;
  private final double[][] hessian;

  /** {@code coordinates} maps node indices to coordinates, axis by axis. */
  AffineMoments(Linearization derivatives, Affine coordinates, Grid grid) {
    d = grid.dimensions();
    m = d + 1;
    force = new double[d * m];
    hessian = new double[d * m][d * m];
    double x0 = coordinates.shift(0);
    double dx = coordinates.get(0, 0);
    double[] basis = new double[m];
    for (int row = 0; row < grid.rows(); row++) {
      // Only x varies along a row, so three sums per entry of the linearisation are enough.
      basis[1] = coordinates.shift(1) + coordinates.get(1, 1) * (row % grid.size(1));
      int plane = row / grid.size(1);
      basis[2] = coordinates.shift(2) + coordinates.get(2, 2) * plane;
      basis[0] = 1;
      basis[d] = 1;
      for (int a = 0; a < d; a++) {
        double[] sums = derivatives.rowMoments(row, a, x0, dx);
        for (int p = 0; p < m; p++) {
          force[a * m + p] += sums[p == 0 ? 1 : 0] * basis[p] / coordinates.get(a, a);
        }
        for (int b = 0; b < d; b++) {
          sums = derivatives.rowMoments(row, derivatives.hessianEntry(a, b), x0, dx);
          addHessian(a, b, sums, basis, 1 / (coordinates.get(a, a) * coordinates.get(b, b)));
        }
      }
    }
  }

  /** The terms' derivative by each entry of a motion, when the map's argument moves against it. */
  double[] force() {
    return force;
  }

  double[][] hessian() {
    return hessian;
  }

  private void addHessian(int a, int b, double[] sums, double[] basis, double scale) {
    for (int p = 0; p < m; p++) {
      for (int q = 0; q < m; q++) {
        int power = (p == 0 ? 1 : 0) + (q == 0 ? 1 : 0);
        hessian[a * m + p][b * m + q] += scale * sums[power] * basis[p] * basis[q];
      }
    }
  }
}
