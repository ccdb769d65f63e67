package org.diffeoj.solver.pointwise;

import java.util.Arrays;
import org.diffeoj.grid.Grid;
import org.diffeoj.interpolation.LinearStencil;
import org.diffeoj.kernel.Kernels;

/**
 * One semi-Lagrangian step of the adjoint equation, for a {@link Linearization}. With φ = id + u
 * and M = ∇φ, the force becomes det M · Mᵀ·f(φ) and the Hessian det M · Mᵀ·Q(φ)·M.
 *
 * <p>An instance holds the rows for one block of nodes, and serves one thread.
 */
final class Pullback {
  private static final int BLOCK = LinearStencil.BLOCK;

  private final Grid grid;
  private final int d;
  private final LinearStencil stencil;

  /** The linearisation at φ, and the same rows as the vector f and the matrix Q. */
  private final float[][] seen;

  private final float[][] force;
  private final float[][][] hessian;

  /** M's columns, and the same rows in one list. */
  private final float[][][] columns;

  private final float[][] entries;
  private final float[][] turned;
  private final float[] weight = Kernels.newRow(BLOCK);
  private final float[] pulled = Kernels.newRow(BLOCK);
  private final float[] kept = Kernels.newRow(BLOCK);

  Pullback(Linearization like) {
    grid = like.grid;
    d = grid.dimensions();
    stencil = new LinearStencil(grid);
    seen = Kernels.newRows(like.fields.length, BLOCK);
    force = Arrays.copyOf(seen, d);
    entries = Kernels.newRows(d * d, BLOCK);
    turned = Kernels.newRows(d, BLOCK);
    hessian = new float[d][d][];
    columns = new float[d][d][];
    for (int a = 0; a < d; a++) {
      for (int b = 0; b < d; b++) {
        hessian[a][b] = seen[like.hessianEntry(a, b)];
        columns[a][b] = entries[a * d + b];
      }
    }
  }

  /**
   * out = keep · in + (1 − keep) · in pulled back through the displacement u, in cells, for the
   * nodes [from, to).
   */
  void apply(Linearization in, float[][] u, float keep, Linearization out, int from, int to) {
    Kernels kernels = Kernels.active();
    for (int start = from; start < to; start += BLOCK) {
      int n = Math.min(BLOCK, to - start);
      stencil.locate(u, 1, start, n);
      stencil.interpolate(in.fields, seen);
      differentiate(u, start, n);
      kernels.determinants(1 - keep, entries, weight, n);
      absRow(weight, n);
      for (int a = 0; a < d; a++) {
        addOneRow(columns[a][a], n);
      }
      for (int a = 0; a < d; a++) {
        kernels.sumOfProducts(columns[a], force, d, pulled, n);
        storeRow(keep, in.fields[a], out.fields[a], start, n);
        for (int k = 0; k < d; k++) {
          kernels.sumOfProducts(hessian[k], columns[a], d, turned[k], n);
        }
        for (int b = a; b < d; b++) {
          int entry = in.hessianEntry(a, b);
          kernels.sumOfProducts(columns[b], turned, d, pulled, n);
          storeRow(keep, in.fields[entry], out.fields[entry], start, n);
        }
      }
    }
  }

  /** Leaves M − I in the columns, by central differences around the period. */
  private void differentiate(float[][] u, int start, int n) {
    for (int a = 0; a < d; a++) {
      int size = grid.size(a);
      int stride = grid.stride(a);
      for (int p = 0, run; p < n; p += run) {
        int position = (start + p) / stride % size;
        int back = position == 0 ? (1 - size) * stride : stride;
        int ahead = position == size - 1 ? (1 - size) * stride : stride;
        int alike = position == 0 || position == size - 1 ? 1 : size - 1 - position;
        run = Math.min(n - p, alike * stride - (start + p) % stride);
        for (int c = 0; c < d; c++) {
          slopeRun(u[c], start + p - back, start + p + ahead, columns[a][c], p, run);
        }
      }
    }
  }

  private static void slopeRun(float[] field, int before, int after, float[] out, int at, int n) {
    for (int j = 0; j < n; j++) {
      out[at + j] = 0.5f * (field[after + j] - field[before + j]);
    }
  }

  private static void absRow(float[] values, int n) {
    for (int j = 0; j < n; j++) {
      values[j] = Math.abs(values[j]);
    }
  }

  private static void addOneRow(float[] values, int n) {
    for (int j = 0; j < n; j++) {
      values[j] += 1;
    }
  }

  private void storeRow(float keep, float[] in, float[] out, int start, int n) {
    Kernels.active().multiply(weight, pulled, pulled, n);
    if (keep > 0) {
      System.arraycopy(in, start, kept, 0, n);
      Kernels.active().combine(keep, kept, 1, pulled, pulled, n);
    }
    System.arraycopy(pulled, 0, out, start, n);
  }
}
