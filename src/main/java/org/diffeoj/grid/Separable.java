package org.diffeoj.grid;

import java.util.function.IntFunction;
import org.diffeoj.parallel.Parallel;

/** One {@link LineFilter} per axis, applied in turn. It owns buffers: one caller at a time. */
public final class Separable {
  private final Sweep[] sweeps;
  private final Grid output;
  private final float[][] buffers = {{}, {}};

  public Separable(Grid input, IntFunction<LineFilter> filterOfAxis) {
    int d = input.dimensions();
    LineFilter[] filters = new LineFilter[d];
    for (int a = 0; a < d; a++) {
      filters[a] = filterOfAxis.apply(a);
    }
    // The sweep along x has to transpose, so it runs where the field is smallest.
    boolean grows = filters[0].outputLength() > input.size(0);
    sweeps = new Sweep[d];
    Grid grid = input;
    for (int s = 0; s < d; s++) {
      int axis = grows ? s : d - 1 - s;
      Grid next = grid.withAxis(axis, filters[axis].outputLength());
      sweeps[s] = new Sweep(Lines.along(grid, axis), Lines.along(next, axis), filters[axis]);
      if (s < d - 1) {
        buffers[s] = next.newField();
      }
      grid = next;
    }
    output = grid;
  }

  /** Gaussian smoothing, with σ in cells. */
  public static Separable gaussian(Grid grid, Taps.Ends ends, double sigma) {
    return new Separable(
        grid, a -> Taps.gaussian(grid.size(a), ends, Taps.Positions.nodes(grid.size(a)), sigma));
  }

  public Grid output() {
    return output;
  }

  public float[] apply(float[] field) {
    float[] out = output.newField();
    apply(field, out);
    return out;
  }

  /** {@code out} may be {@code field}. */
  public void apply(float[] field, float[] out) {
    for (int s = 0; s < sweeps.length; s++) {
      sweeps[s].run(s == 0 ? field : buffers[s - 1], s == sweeps.length - 1 ? out : buffers[s]);
    }
  }

  private record Sweep(Lines from, Lines to, LineFilter filter) {
    void run(float[] field, float[] out) {
      int tileWidth = (from.length() > to.length() ? from : to).tileWidth();
      Parallel.tasks(
          from.tiles(tileWidth),
          t -> {
            Tile tile = Tile.ofThread(from.length(), to.length(), tileWidth);
            int first = t * tileWidth;
            int width = Math.min(tileWidth, from.count() - first);
            from.gather(field, first, width, tile.first());
            filter.apply(tile.first(), tile.second(), width);
            to.scatter(tile.second(), first, width, out);
          });
    }
  }
}
