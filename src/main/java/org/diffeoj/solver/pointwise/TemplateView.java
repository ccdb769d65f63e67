package org.diffeoj.solver.pointwise;

import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Spans;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.kernel.Located;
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
  private final ScratchPool<Scratch> scratch;

  private record Scratch(RowOrigins origins, Located points, float[] values) {}

  /** Row a of {@code toTemplate} gives the template's index a from (x, y, z, 1) in node cells. */
  public TemplateView(Nesting nesting, Grid grid, float[] template, float[][] toTemplate) {
    this.nesting = nesting;
    this.template = template;
    nx = grid.size(0);
    ny = grid.size(1);
    nz = grid.size(2);
    int width = nesting.pixels().size(0);
    scratch =
        new ScratchPool<>(
            () ->
                new Scratch(
                    new RowOrigins(nesting, toTemplate),
                    new Located(width, grid.size(), 0),
                    Kernels.newRow(width)));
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
    Scratch own = scratch.borrow();
    own.origins.follow(displacement);
    for (int row = from; row < to; row++) {
      int first = spans.first(row);
      int n = spans.end(row) - first;
      if (n > 0) {
        float[][] at = own.origins.of(row % pixels.size(1), row / pixels.size(1), first, n);
        sampleRow(at, n, own.points, own.values);
        System.arraycopy(own.values, 0, out, row * pixels.size(0) + first, n);
      }
    }
    scratch.giveBack(own);
  }

  private void sampleRow(float[][] at, int n, Located points, float[] out) {
    Kernels kernels = Kernels.active();
    kernels.locate(points, at, n);
    kernels.linear(points, new float[][] {template}, out);
    for (int s = 0; s < points.strayCount(); s++) {
      int p = points.stray(s);
      out[p] = sampleNearEdge(at[0][p], at[1][p], at.length == 2 ? 0 : at[2][p]);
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
