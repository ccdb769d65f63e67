package org.diffeoj.solver.pointwise;

import java.util.Arrays;
import org.diffeoj.grid.Grid;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.kernel.Rows;

/**
 * Where in the template a row of pixels comes from, under a displacement that is given at the
 * nodes. It serves one thread.
 *
 * <p>The steps along z and x are taken once for a row of nodes, and kept for all the rows of pixels
 * on either side of it.
 */
final class RowOrigins {
  private static final int NONE = -2;

  private final Nesting nesting;
  private final float[][] toTemplate;
  private final Kernels.Columns columns;

  /** Whether the pixels are the nodes themselves. */
  private final boolean onNodes;

  /** Along a row of nodes: each node's index, 1, the displacement, and room for one more row. */
  private final float[] indices;

  private final float[] ones;
  private final float[][] atNodes;
  private final float[] line;
  private final float[][] origins;
  private float[][] below;
  private float[][] above;
  private float[][] displacement = {};
  private int heldRow = NONE;
  private int heldPlane;

  /** Row a of {@code toTemplate} gives the template's index a from (x, y, z, 1) in node cells. */
  RowOrigins(Nesting nesting, float[][] toTemplate) {
    this.nesting = nesting;
    this.toTemplate = toTemplate;
    onNodes = nesting.pixelsPerNode() == 1 && nesting.pixels().hasSize(nesting.nodes());
    int d = nesting.nodes().dimensions();
    int width = nesting.pixels().size(0);
    int[] nodeOfColumn = new int[width];
    float[][] weights = Kernels.newRows(2, width);
    for (int x = 0; x < width; x++) {
      nodeOfColumn[x] = nodeBelow(0, x);
      weights[1][x] = fraction(0, x);
      weights[0][x] = 1 - weights[1][x];
    }
    columns = Kernels.active().columns(nodeOfColumn, weights);
    int nodes = nesting.nodes().size(0);
    indices = Rows.counting(nodes);
    ones = Kernels.newRow(nodes);
    Arrays.fill(ones, 1);
    atNodes = Kernels.newRows(d, nodes);
    line = Kernels.newRow(nodes + 1);
    origins = Kernels.newRows(d, width);
    below = Kernels.newRows(d, width);
    above = Kernels.newRows(d, width);
  }

  /** Takes a displacement in cells, which must stay as it is until the next is taken. */
  void follow(float[][] newDisplacement) {
    displacement = newDisplacement;
    heldRow = NONE;
  }

  /** The template's indices of n pixels, one row per axis. The next call overwrites them. */
  float[][] of(int y, int z, int first, int n) {
    if (onNodes) {
      spread(y, z, origins);
    } else {
      blendRows(y, z, first + n);
    }
    for (int a = 0; a < origins.length && first > 0; a++) {
      System.arraycopy(origins[a], first, origins[a], 0, n);
    }
    return origins;
  }

  private void blendRows(int y, int z, int n) {
    int row = nodeBelow(1, y);
    if (z != heldPlane || row != heldRow) {
      if (z == heldPlane && row == heldRow + 1) {
        float[][] spare = below;
        below = above;
        above = spare;
      } else {
        spread(row, z, below);
      }
      spread(Math.min(row + 1, nesting.nodes().size(1) - 1), z, above);
      heldRow = row;
      heldPlane = z;
    }
    float t = fraction(1, y);
    for (int a = 0; a < origins.length; a++) {
      Kernels.active().combine(1 - t, below[a], t, above[a], origins[a], n);
    }
  }

  /** The origins at the y of a row of nodes, and the x and z of the pixels. */
  private void spread(int row, int z, float[][] out) {
    Grid nodes = nesting.nodes();
    int start = ((onNodes ? z : nodeBelow(2, z)) * nodes.size(1) + row) * nodes.size(0);
    int n = nodes.size(0);
    Kernels kernels = Kernels.active();
    float t = fraction(2, z);
    for (int a = 0; a < out.length; a++) {
      System.arraycopy(displacement[a], start, atNodes[a], 0, n);
      if (nodes.size(2) > 1 && !onNodes) {
        System.arraycopy(displacement[a], start + nodes.stride(2), line, 0, n);
        kernels.combine(1 - t, atNodes[a], t, line, atNodes[a], n);
      }
    }
    for (int a = 0; a < out.length; a++) {
      float[] map = toTemplate[a];
      float shift = (float) (map[1] * row + map[2] * nesting.position(2, z) + map[3]);
      float[] mapped = onNodes ? out[a] : line;
      kernels.combine(map[0], atNodes[0], map[1], atNodes[1], mapped, n);
      if (out.length == 3) {
        kernels.combine(1, mapped, map[2], atNodes[2], mapped, n);
      }
      kernels.addTwo(map[0], indices, shift, ones, mapped, n);
      if (!onNodes) {
        columns.apply(mapped, out[a]);
      }
    }
  }

  /** Beyond the outermost nodes, the last two are extrapolated. */
  private int nodeBelow(int axis, int pixel) {
    int node = (int) nesting.position(axis, pixel);
    return Math.max(0, Math.min(nesting.nodes().size(axis) - 2, node));
  }

  private float fraction(int axis, int pixel) {
    return (float) (nesting.position(axis, pixel) - nodeBelow(axis, pixel));
  }
}
