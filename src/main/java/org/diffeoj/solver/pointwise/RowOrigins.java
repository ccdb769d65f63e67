package org.diffeoj.solver.pointwise;

import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Rows;

/**
 * Where in the template a row of pixels comes from, under a displacement that is given at the
 * nodes. It serves one thread.
 *
 * <p>Only the last step of the interpolation, along y, can be vectorised. So the others are taken
 * once for a row of nodes, and kept for all the rows of pixels on either side of it.
 */
final class RowOrigins {
  private static final int NONE = -2;

  private final Nesting nesting;
  private final float[][] toTemplate;
  private final int[] nodeOfColumn;
  private final float[] fractionOfColumn;
  private final float[][] atNodes;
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
    int d = nesting.nodes().dimensions();
    int width = nesting.pixels().size(0);
    nodeOfColumn = new int[width];
    fractionOfColumn = new float[width];
    for (int x = 0; x < width; x++) {
      nodeOfColumn[x] = nodeBelow(0, x);
      fractionOfColumn[x] = fraction(0, x);
    }
    atNodes = new float[3][nesting.nodes().size(0) + 1];
    origins = new float[d][width];
    below = new float[d][width];
    above = new float[d][width];
  }

  /** Takes a displacement in cells, which must stay as it is until the next is taken. */
  void follow(float[][] newDisplacement) {
    displacement = newDisplacement;
    heldRow = NONE;
  }

  /** The template's indices, one array per axis. The next call overwrites them. */
  float[][] of(int y, int z) {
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
      Rows.combine(1 - t, below[a], t, above[a], origins[a], nodeOfColumn.length);
    }
    return origins;
  }

  /** The origins at the y of a row of nodes, and the x and z of the pixels. */
  private void spread(int row, int z, float[][] out) {
    Grid nodes = nesting.nodes();
    int start = (nodeBelow(2, z) * nodes.size(1) + row) * nodes.size(0);
    int front = nodes.size(2) > 1 ? nodes.stride(2) : 0;
    for (int a = 0; a < out.length; a++) {
      blendPlanes(displacement[a], start, front, fraction(2, z), atNodes[a]);
    }
    mapToTemplate(atNodes[0], atNodes[1], atNodes[2], row, (float) nesting.position(2, z));
    for (int a = 0; a < out.length; a++) {
      toColumns(atNodes[a], out[a]);
    }
  }

  private static void blendPlanes(float[] field, int start, int front, float t, float[] out) {
    for (int x = 0, i = start; x < out.length - 1; x++, i++) {
      out[x] = field[i] + t * (field[i + front] - field[i]);
    }
  }

  /** Turns displacements along a row of nodes into template indices, in place. */
  private void mapToTemplate(float[] px, float[] py, float[] pz, float y, float z) {
    float[] a = toTemplate[0];
    float[] b = toTemplate[1];
    float[] c = toTemplate[2];
    for (int i = 0; i < px.length - 1; i++) {
      float u = i + px[i];
      float v = y + py[i];
      float w = z + pz[i];
      px[i] = a[0] * u + a[1] * v + a[2] * w + a[3];
      py[i] = b[0] * u + b[1] * v + b[2] * w + b[3];
      pz[i] = c[0] * u + c[1] * v + c[2] * w + c[3];
    }
  }

  private void toColumns(float[] values, float[] out) {
    for (int x = 0; x < out.length; x++) {
      int n = nodeOfColumn[x];
      out[x] = values[n] + fractionOfColumn[x] * (values[n + 1] - values[n]);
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
