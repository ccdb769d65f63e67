package org.diffeoj.engine.quality;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.map.Affine;
import org.diffeoj.transform.Geometry;

/**
 * What speaks for and against a result.
 *
 * @param agreement of the images' edges, from 0 to 1
 * @param local the same around each point of a coarse grid; NaN where there is nothing to match
 * @param doubts each a likely cause and what to try
 * @param support the evidence that the images show the same, as a share of what a good result needs
 * @param partial whether a flow matches one part of the images, and not another
 * @param failed whether one of them rules the result out
 */
public record Quality(
    double agreement,
    Raster local,
    List<String> doubts,
    double support,
    boolean partial,
    boolean failed) {
  /** An agreement below this is worth a look. */
  private static final double DOUBTFUL = 0.4;

  /** Doubtful places lie this share of the image apart. */
  private static final double APART = 0.15;

  public Quality doubting(String doubt) {
    return new Quality(
        agreement,
        local,
        Stream.concat(Stream.of(doubt), doubts.stream()).toList(),
        support,
        partial,
        failed);
  }

  /** Beside a doubtful result for the same pair. */
  public boolean isBetterThan(Quality doubtful) {
    return doubts.isEmpty() || agreement > doubtful.agreement;
  }

  /** Positions along the reference's axes where the match is poor, the worst first. */
  public List<double[]> doubtfulPlaces() {
    float[] values = local.values();
    double apart = APART * local.lattice().longestSide();
    List<double[]> places = new ArrayList<>();
    IntStream.range(0, values.length)
        .filter(i -> values[i] < DOUBTFUL)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> values[i]))
        .map(local.lattice()::position)
        .forEachOrdered(
            place -> {
              if (places.stream().allMatch(other -> Landmarks.distance(place, other) > apart)) {
                places.add(place);
              }
            });
    return places;
  }

  /** The local agreement at the reference's pixels, from 0 to 1. */
  public float[] map(Geometry reference) {
    // On a grid that covers the whole reference, so that one filter can enlarge it.
    Lattice pixels = Lattice.of(reference.grid());
    Lattice coarse = pixels.coarsened(2 * local.lattice().finestSpacing());
    float[] values = local.through(coarse, Affine.identity(reference.dimensions())).values();
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] > 0 ? Math.min(1, values[i]) : 0;
    }
    Grid grid = coarse.grid();
    return new Separable(
            grid,
            a ->
                Taps.linear(
                    grid.size(a),
                    Taps.Ends.REPEATED,
                    Taps.Positions.covering(grid.size(a), pixels.grid().size(a))))
        .apply(values);
  }
}
