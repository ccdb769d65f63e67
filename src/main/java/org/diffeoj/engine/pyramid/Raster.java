package org.diffeoj.engine.pyramid;

import java.util.function.IntFunction;
import org.diffeoj.engine.Tuning;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.solver.pointwise.Nesting;
import org.diffeoj.space.Affine;

/**
 * One channel of an image at some resolution. NaN marks a pixel without data.
 *
 * @param gaps whether any value may be NaN
 */
public record Raster(Lattice lattice, float[] values, boolean gaps) {

  public Grid grid() {
    return lattice.grid();
  }

  public Raster withValues(float[] newValues) {
    return new Raster(lattice, newValues, gaps);
  }

  /**
   * Gaussian means at the points of another lattice, with σ in that lattice's cells. A mean has
   * data if half of its weight fell on data.
   */
  public Raster resampled(Lattice target, double sigma) {
    Affine toCells = target.toPosition().then(lattice.toPosition().inverse());
    Separable filter =
        new Separable(
            grid(),
            a -> {
              double step = toCells.get(a, a);
              Taps.Positions at = new Taps.Positions(target.grid().size(a), toCells.shift(a), step);
              return Taps.gaussian(
                  grid().size(a), Taps.Ends.REPEATED, at, Math.max(Tuning.BLUR, sigma * step));
            });
    return new Raster(target, filtered(filter, 0.5f), gaps);
  }

  /** The values at the points of another lattice, by linear interpolation along each axis. */
  public float[] enlarged(Lattice target) {
    Affine toCells = target.toPosition().then(lattice.toPosition().inverse());
    IntFunction<Taps.Positions> at =
        a -> new Taps.Positions(target.grid().size(a), toCells.shift(a), toCells.get(a, a));
    return new Separable(grid(), a -> Taps.linear(grid().size(a), Taps.Ends.REPEATED, at.apply(a)))
        .apply(values);
  }

  /** Applies an averaging filter to the pixels that have data, as if the others were not there. */
  public float[] filtered(Separable filter, float minCoverage) {
    if (!gaps) {
      return filter.apply(values);
    }
    float[] part = grid().newField();
    Parallel.points(part.length, (from, to) -> split(from, to, true, part));
    float[] sums = filter.apply(part);
    Parallel.points(part.length, (from, to) -> split(from, to, false, part));
    float[] coverage = filter.apply(part);
    Parallel.points(
        sums.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            sums[i] = coverage[i] < minCoverage ? Float.NaN : sums[i] / (coverage[i] + 1e-20f);
          }
        });
    return sums;
  }

  private void split(int from, int to, boolean data, float[] out) {
    for (int i = from; i < to; i++) {
      out[i] = Float.isNaN(values[i]) ? 0 : data ? values[i] : 1;
    }
  }

  /** The values at the points of another lattice, which a map takes to this image's positions. */
  public Raster through(Lattice target, Affine map) {
    return through(target, target.grid().newVectorField(), map);
  }

  /** With a displacement, in the lattice's cells, before the map. */
  public Raster through(Lattice target, float[][] displacement, Affine map) {
    Level plain = new Level(target, target, Nesting.same(target.grid()), target.finestSpacing());
    return new Raster(target, plain.view(this, map).deform(displacement), true);
  }

  /** Without data wherever the other, on the same lattice, has none. */
  public Raster maskedBy(Raster other) {
    float[] masked = new float[values.length];
    Fields.combine(1, values, 0, other.values, masked);
    return new Raster(lattice, masked, true);
  }

  /** The value of the pixel at a position, or NaN outside the image. */
  public float nearest(double[] position) {
    double[] index = lattice.toPosition().inverse().apply(position);
    int entry = 0;
    for (int a = 0; a < index.length; a++) {
      long i = Math.round(index[a]);
      if (i < 0 || i >= grid().size(a)) {
        return Float.NaN;
      }
      entry += (int) i * grid().stride(a);
    }
    return values[entry];
  }
}
