package org.diffeoj.solver.pointwise;

import org.diffeoj.grid.Grid;
import org.diffeoj.interpolation.Cell;
import org.diffeoj.parallel.Parallel;

/**
 * One semi-Lagrangian step of the adjoint equation, for a whole {@link Linearization}. With φ = id
 * + u and M = ∇φ, the force becomes det M · Mᵀ·f(φ) and the Hessian det M · Mᵀ·Q(φ)·M.
 */
final class Pullback {
  private final Grid grid;
  private final float[] in;
  private final float[][] u;
  private final float keep;
  private final float[] out;

  private Pullback(Linearization in, float[][] u, float keep, Linearization out) {
    this.grid = in.grid;
    this.in = in.values;
    this.u = u;
    this.keep = keep;
    this.out = out.values;
  }

  /** out = keep · in + (1 − keep) · in pulled back through the displacement u, in cells. */
  static void apply(Linearization in, float[][] u, float keep, Linearization out) {
    Pullback step = new Pullback(in, u, keep, out);
    Parallel.rows(
        in.grid.rows(),
        4 * in.grid.size(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            if (u.length == 2) {
              step.row2d(row);
            } else {
              step.row3d(row);
            }
          }
        });
  }

  private void row2d(int y) {
    Cell cell = new Cell(grid, 5);
    int nx = grid.size(0);
    int down = offset(1, y, -1);
    int up = offset(1, y, 1);
    for (int x = 0, i = y * nx; x < nx; x++, i++) {
      int left = x == 0 ? i + nx - 1 : i - 1;
      int right = x == nx - 1 ? i - x : i + 1;
      float ax = 1 + slope(u[0], left, right);
      float ay = slope(u[1], left, right);
      float bx = slope(u[0], i + down, i + up);
      float by = 1 + slope(u[1], i + down, i + up);
      float w = (1 - keep) * Math.abs(ax * by - ay * bx);
      cell.moveTo(x + u[0][i], y + u[1][i]);
      float fx = w * cell.bilinear(in, 0);
      float fy = w * cell.bilinear(in, 1);
      float xx = w * cell.bilinear(in, 2);
      float xy = w * cell.bilinear(in, 3);
      float yy = w * cell.bilinear(in, 4);
      float qx = xx * bx + xy * by;
      float qy = xy * bx + yy * by;
      int n = 5 * i;
      store(n, ax * fx + ay * fy);
      store(n + 1, bx * fx + by * fy);
      store(n + 2, ax * (xx * ax + xy * ay) + ay * (xy * ax + yy * ay));
      store(n + 3, ax * qx + ay * qy);
      store(n + 4, bx * qx + by * qy);
    }
  }

  /** a, b and c are the columns of M. */
  private void row3d(int row) {
    int nx = grid.size(0);
    int y = row % grid.size(1);
    int z = row / grid.size(1);
    int down = offset(1, y, -1);
    int up = offset(1, y, 1);
    int back = offset(2, z, -1);
    int front = offset(2, z, 1);
    gather3d(row * nx, y, z);
    for (int x = 0, i = row * nx; x < nx; x++, i++) {
      int left = x == 0 ? i + nx - 1 : i - 1;
      int right = x == nx - 1 ? i - x : i + 1;
      float ax = 1 + slope(u[0], left, right);
      float ay = slope(u[1], left, right);
      float az = slope(u[2], left, right);
      float bx = slope(u[0], i + down, i + up);
      float by = 1 + slope(u[1], i + down, i + up);
      float bz = slope(u[2], i + down, i + up);
      float cx = slope(u[0], i + back, i + front);
      float cy = slope(u[1], i + back, i + front);
      float cz = 1 + slope(u[2], i + back, i + front);
      float det = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
      float w = (1 - keep) * Math.abs(det);
      int n = 9 * i;
      float fx = out[n];
      float fy = out[n + 1];
      float fz = out[n + 2];
      store(n, w * (ax * fx + ay * fy + az * fz));
      store(n + 1, w * (bx * fx + by * fy + bz * fz));
      store(n + 2, w * (cx * fx + cy * fy + cz * fz));
      float xx = w * out[n + 3];
      float xy = w * out[n + 4];
      float xz = w * out[n + 5];
      float yy = w * out[n + 6];
      float yz = w * out[n + 7];
      float zz = w * out[n + 8];
      float qx = xx * ax + xy * ay + xz * az;
      float qy = xy * ax + yy * ay + yz * az;
      float qz = xz * ax + yz * ay + zz * az;
      store(n + 3, ax * qx + ay * qy + az * qz);
      store(n + 4, bx * qx + by * qy + bz * qz);
      store(n + 5, cx * qx + cy * qy + cz * qz);
      qx = xx * bx + xy * by + xz * bz;
      qy = xy * bx + yy * by + yz * bz;
      qz = xz * bx + yz * by + zz * bz;
      store(n + 6, bx * qx + by * qy + bz * qz);
      store(n + 7, cx * qx + cy * qy + cz * qz);
      qx = xx * cx + xy * cy + xz * cz;
      qy = xy * cx + yy * cy + yz * cz;
      qz = xz * cx + yz * cy + zz * cz;
      store(n + 8, cx * qx + cy * qy + cz * qz);
    }
  }

  /** Leaves the linearisation at φ in the output row, to be turned there. */
  private void gather3d(int start, int y, int z) {
    Cell cell = new Cell(grid, 9);
    for (int x = 0, i = start; x < grid.size(0); x++, i++) {
      cell.moveTo(x + u[0][i], y + u[1][i], z + u[2][i]);
      for (int entry = 0; entry < 9; entry++) {
        out[9 * i + entry] = cell.trilinear(in, entry);
      }
    }
  }

  private void store(int index, float pulled) {
    out[index] = keep * in[index] + pulled;
  }

  private int offset(int axis, int position, int step) {
    return (Math.floorMod(position + step, grid.size(axis)) - position) * grid.stride(axis);
  }

  private static float slope(float[] field, int before, int after) {
    return 0.5f * (field[after] - field[before]);
  }
}
