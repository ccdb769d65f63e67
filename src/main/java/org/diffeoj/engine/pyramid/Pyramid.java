package org.diffeoj.engine.pyramid;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.parallel.Lazy;

/** One channel of an image at any resolution. Halved copies are kept, to make coarse ones cheap. */
public final class Pyramid {

  /** A source must be this much finer than the result for that filter to work. */
  private static final double MIN_STEP = 1.7;

  /** Candidates for one pose ask for the same few coarse renderings. */
  private static final int KEPT = 4;

  private final Raster finest;
  private final List<Raster> octaves = new ArrayList<>();
  private final Lazy<Double> noise = new Lazy<>(() -> Noise.of(finest()));

  private volatile List<Rendering> recent = List.of();

  private record Rendering(double sigma, Raster raster) {}

  public Pyramid(Raster finest) {
    this.finest = finest;
    octaves.add(finest);
  }

  public Lattice lattice() {
    return finest().lattice();
  }

  public Raster finest() {
    return finest;
  }

  /** The whole image in cells of about this edge. */
  public Raster at(double cell) {
    return on(lattice().coarsened(cell));
  }

  public Raster on(Lattice target) {
    return target.coincidesWith(lattice()) ? finest() : on(target, Tuning.BLUR);
  }

  /** Gaussian means, with σ in the target's cells. They must not be changed. */
  public Raster on(Lattice target, double sigma) {
    for (Rendering known : recent) {
      if (known.sigma == sigma && known.raster.lattice().isExactly(target)) {
        return known.raster;
      }
    }
    Raster raster = octaveFor(target.finestSpacing()).resampled(target, sigma);
    if (target.grid().points() <= Tuning.SMALL) {
      recent =
          Stream.concat(Stream.of(new Rendering(sigma, raster)), recent.stream())
              .limit(KEPT)
              .toList();
    }
    return raster;
  }

  /** The σ of the white noise that is left on a lattice with larger cells. */
  public double noise(Lattice target) {
    double cells = target.meanSpacing(0) / lattice().meanSpacing(0);
    return noise.get() / Math.pow(Math.max(1, cells), target.dimensions() / 2.0);
  }

  /** The share of the squared gradient that is white noise, in cells of about this edge. */
  public double noiseShare(double cell) {
    Lattice lattice = lattice().coarsened(cell);
    return Math.pow(noise(lattice), 2) / Noise.halfSquaredStep(on(lattice));
  }

  private synchronized Raster octaveFor(double targetCell) {
    double cell = lattice().finestSpacing();
    int octave = 0;
    while (2 * cell * MIN_STEP <= targetCell) {
      cell *= 2;
      octave++;
      if (octave == octaves.size()) {
        octaves.add(octaves.get(octave - 1).resampled(lattice().coarsened(cell), Tuning.BLUR));
      }
    }
    return octaves.get(octave);
  }
}
