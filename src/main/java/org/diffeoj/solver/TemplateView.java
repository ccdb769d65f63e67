package org.diffeoj.solver;

import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Parallel;

/**
 * A template as the reference's pixels see it through a displacement and the pre-alignment, with
 * one linear interpolation. It is NaN where it has no data.
 */
public final class TemplateView {
  private final Nesting nesting;
  private final float[] template;
  private final int nx;
  private final int ny;
  private final int nz;
  private final float[][] toTemplate;
  private final int[][] lower = new int[3][];
  private final float[][] fraction = new float[3][];

  /** Row a of {@code toTemplate} gives the template's index a from (x, y, z, 1) in node cells. */
  public TemplateView(Nesting nesting, Grid grid, float[] template, float[][] toTemplate) {
    this.nesting = nesting;
    this.template = template;
    this.toTemplate = toTemplate;
    nx = grid.size(0);
    ny = grid.size(1);
    nz = grid.size(2);
    for (int a = 0; a < 3; a++) {
      lower[a] = new int[nesting.pixels().size(a)];
      fraction[a] = new float[lower[a].length];
      for (int p = 0; p < lower[a].length; p++) {
        double position = nesting.position(a, p);
        lower[a][p] = Math.max(0, Math.min(nesting.nodes().size(a) - 2, (int) position));
        fraction[a][p] = (float) (position - lower[a][p]);
      }
    }
  }

  public Nesting nesting() {
    return nesting;
  }

  /** The template under a displacement in cells, given at the nodes. */
  public float[] deform(float[][] displacement) {
    Grid pixels = nesting.pixels();
    float[] out = pixels.newField();
    Parallel.rows(pixels.rows(), pixels.size(0), (from, to) -> deform(displacement, from, to, out));
    return out;
  }

  /** Writes rows [from, to) of the deformed template. */
  void deform(float[][] displacement, int from, int to, float[] out) {
    float[][] line = new float[3][nesting.nodes().size(0) + 1];
    int rows = nesting.pixels().size(1);
    for (int row = from; row < to; row++) {
      for (int a = 0; a < displacement.length; a++) {
        blendRows(displacement[a], row % rows, row / rows, line[a]);
      }
      mapToTemplate(line[0], line[1], line[2], row % rows, row / rows);
      if (displacement.length == 2) {
        sampleRow(line[0], line[1], row * lower[0].length, out);
      } else {
        sampleRow(line[0], line[1], line[2], row * lower[0].length, out);
      }
    }
  }

  /** Interpolates the nodes' rows to the y and z of a row of pixels. */
  private void blendRows(float[] field, int y, int z, float[] out) {
    Grid nodes = nesting.nodes();
    int length = nodes.size(0);
    int start = (lower[2][z] * nodes.size(1) + lower[1][y]) * length;
    int up = nodes.size(1) > 1 ? length : 0;
    int front = nodes.size(2) > 1 ? nodes.stride(2) : 0;
    float ty = fraction[1][y];
    float tz = fraction[2][z];
    for (int x = 0, i = start; x < length; x++, i++) {
      float near = lerp(field[i], field[i + up], ty);
      out[x] = lerp(near, lerp(field[i + front], field[i + front + up], ty), tz);
    }
  }

  /** Turns displacements along a row into template positions, in place. */
  private void mapToTemplate(float[] px, float[] py, float[] pz, int y, int z) {
    float rowY = (float) nesting.position(1, y);
    float rowZ = (float) nesting.position(2, z);
    float[] a = toTemplate[0];
    float[] b = toTemplate[1];
    float[] c = toTemplate[2];
    for (int i = 0; i < px.length - 1; i++) {
      float u = i + px[i];
      float v = rowY + py[i];
      float w = rowZ + pz[i];
      px[i] = a[0] * u + a[1] * v + a[2] * w + a[3];
      py[i] = b[0] * u + b[1] * v + b[2] * w + b[3];
      pz[i] = c[0] * u + c[1] * v + c[2] * w + c[3];
    }
  }

  private void sampleRow(float[] px, float[] py, int start, float[] out) {
    int[] node = lower[0];
    float[] t = fraction[0];
    for (int p = 0; p < node.length; p++) {
      int n = node[p];
      float x = lerp(px[n], px[n + 1], t[p]);
      float y = lerp(py[n], py[n + 1], t[p]);
      int i = (int) x;
      int j = (int) y;
      out[start + p] =
          x >= 0 && y >= 0 && i < nx - 1 && j < ny - 1
              ? bilinear(j * nx + i, 1, nx, x - i, y - j)
              : sampleNearEdge(x, y, 0);
    }
  }

  private void sampleRow(float[] px, float[] py, float[] pz, int start, float[] out) {
    int[] node = lower[0];
    float[] t = fraction[0];
    int plane = nx * ny;
    for (int p = 0; p < node.length; p++) {
      int n = node[p];
      float x = lerp(px[n], px[n + 1], t[p]);
      float y = lerp(py[n], py[n + 1], t[p]);
      float z = lerp(pz[n], pz[n + 1], t[p]);
      int i = (int) x;
      int j = (int) y;
      int k = (int) z;
      if (x >= 0 && y >= 0 && z >= 0 && i < nx - 1 && j < ny - 1 && k < nz - 1) {
        int corner = k * plane + j * nx + i;
        float near = bilinear(corner, 1, nx, x - i, y - j);
        out[start + p] = lerp(near, bilinear(corner + plane, 1, nx, x - i, y - j), z - k);
      } else {
        out[start + p] = sampleNearEdge(x, y, z);
      }
    }
  }

  /** The border pixels reach half a pixel beyond their centres. */
  private float sampleNearEdge(float x, float y, float z) {
    if (!(within(x, nx) && within(y, ny) && within(z, nz))) {
      return Float.NaN;
    }
    int i = (int) x;
    int j = (int) y;
    int k = (int) z;
    int right = x > 0 && i < nx - 1 ? 1 : 0;
    int up = y > 0 && j < ny - 1 ? nx : 0;
    int front = z > 0 && k < nz - 1 ? nx * ny : 0;
    int corner = (k * ny + j) * nx + i;
    float near = bilinear(corner, right, up, x - i, y - j);
    return lerp(near, bilinear(corner + front, right, up, x - i, y - j), z - k);
  }

  private static boolean within(float position, int size) {
    return position >= -0.5f && position <= size - 0.5f;
  }

  private float bilinear(int i, int right, int up, float x, float y) {
    float[] t = template;
    return lerp(lerp(t[i], t[i + right], x), lerp(t[i + up], t[i + up + right], x), y);
  }

  private static float lerp(float a, float b, float t) {
    return a + t * (b - a);
  }
}
