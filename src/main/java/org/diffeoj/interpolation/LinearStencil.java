package org.diffeoj.interpolation;

import java.util.Arrays;
import org.diffeoj.grid.Grid;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.kernel.Located;
import org.diffeoj.kernel.Rows;

/**
 * Periodic linear interpolation at displaced nodes, a block of consecutive nodes at a time. It
 * serves one thread.
 */
public final class LinearStencil {
  /** The most nodes in a block. */
  public static final int BLOCK = 512;

  private final Grid grid;
  private final Located points;
  private final Cell cell;
  private final float[] columns;
  private final float[][] positions;
  private final float[] nodes = Kernels.newRow(BLOCK);

  public LinearStencil(Grid grid) {
    this.grid = grid;
    points = new Located(BLOCK, grid.size(), 0);
    cell = new Cell(grid);
    positions = Kernels.newRows(grid.dimensions(), BLOCK);
    columns = Rows.counting(grid.size(0));
  }

  /** Puts the points of n nodes at x + reach · u(x), for a displacement in cells. */
  public void locate(float[][] u, float reach, int start, int n) {
    Kernels kernels = Kernels.active();
    for (int a = 0; a < positions.length; a++) {
      for (int p = 0, run; p < n; p += run) {
        int x = (start + p) % grid.size(0);
        run = Math.min(n - p, grid.size(0) - x);
        if (a == 0) {
          System.arraycopy(columns, x, nodes, p, run);
        } else {
          int index = (start + p) / grid.stride(a) % grid.size(a);
          Arrays.fill(nodes, p, p + run, index);
        }
      }
      System.arraycopy(u[a], start, positions[a], 0, n);
      kernels.combine(1, nodes, reach, positions[a], positions[a], n);
    }
    kernels.locate(points, positions, n);
  }

  /** Into one row for each field. */
  public void interpolate(float[][] fields, float[][] out) {
    Kernels kernels = Kernels.active();
    for (int c = 0; c < fields.length; c++) {
      kernels.linear(points, new float[][] {fields[c]}, out[c]);
    }
    boolean flat = positions.length == 2;
    for (int s = 0; s < points.strayCount(); s++) {
      int p = points.stray(s);
      cell.moveTo(positions[0][p], positions[1][p], flat ? 0 : positions[2][p]);
      for (int c = 0; c < fields.length; c++) {
        out[c][p] = flat ? cell.bilinear(fields[c]) : cell.trilinear(fields[c]);
      }
    }
  }
}
