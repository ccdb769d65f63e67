package org.diffeoj.solver.pointwise;

import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Spans;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.parallel.ScratchPool;

/**
 * A template as the reference's pixels see it through a displacement and the pre-alignment, with
 * one linear interpolation. It is NaN where it has no data.
 */
public final class TemplateView {
  private static final int MAX_ROW_COST = 512;

  private final Nesting nesting;
  private final float[] template;
  private final int nx;
  private final int ny;
  private final int nz;
  private final ScratchPool<RowOrigins> scratch;

  /** Row a of {@code toTemplate} gives the template's index a from (x, y, z, 1) in node cells. */
  public TemplateView(Nesting nesting, Grid grid, float[] template, float[][] toTemplate) {
    this.nesting = nesting;
    this.template = template;
    nx = grid.size(0);
    ny = grid.size(1);
    nz = grid.size(2);
    scratch = new ScratchPool<>(() -> new RowOrigins(nesting, toTemplate));
  }

  public Nesting nesting() {
    return nesting;
  }

  /** The template under a displacement in cells, given at the nodes. */
  public float[] deform(float[][] displacement) {
    Grid pixels = nesting.pixels();
    float[] out = pixels.newField();
    Spans all = Spans.whole(pixels);
    Parallel.rows(pixels.rows(), rowCost(), (from, to) -> deform(displacement, all, from, to, out));
    return out;
  }

  /** What a row counts as in {@link Parallel#rows}, so that a chunk's rows share their nodes. */
  int rowCost() {
    return Math.min(nesting.pixels().size(0), MAX_ROW_COST);
  }

  /** Writes the spans of rows [from, to) of the deformed template. */
  void deform(float[][] displacement, Spans spans, int from, int to, float[] out) {
    Grid pixels = nesting.pixels();
    RowOrigins origins = scratch.borrow();
    origins.follow(displacement);
    for (int row = from; row < to; row++) {
      if (spans.first(row) < spans.end(row)) {
        float[][] at = origins.of(row % pixels.size(1), row / pixels.size(1));
        int start = row * pixels.size(0);
        if (at.length == 2) {
          sampleRow(at[0], at[1], spans.first(row), spans.end(row), out, start);
        } else {
          sampleRow(at[0], at[1], at[2], spans.first(row), spans.end(row), out, start);
        }
      }
    }
    scratch.giveBack(origins);
  }

  private void sampleRow(float[] xs, float[] ys, int from, int to, float[] out, int start) {
    for (int p = from; p < to; p++) {
      float x = xs[p];
      float y = ys[p];
      int i = (int) x;
      int j = (int) y;
      out[start + p] =
          x >= 0 && y >= 0 && i < nx - 1 && j < ny - 1
              ? bilinear(j * nx + i, 1, nx, x - i, y - j)
              : sampleNearEdge(x, y, 0);
    }
  }

  private void sampleRow(
      float[] xs, float[] ys, float[] zs, int from, int to, float[] out, int start) {
    int plane = nx * ny;
    for (int p = from; p < to; p++) {
      float x = xs[p];
      float y = ys[p];
      float z = zs[p];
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
