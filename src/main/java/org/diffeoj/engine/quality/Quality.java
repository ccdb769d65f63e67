package org.diffeoj.engine.quality;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/**
 * What speaks for and against a result.
 *
 * @param agreement of the images' edges, from 0 to 1
 * @param local the same around each point of a coarse grid; NaN where there is nothing to match
 * @param doubts each a likely cause and what to try
 * @param support the evidence that the images show the same, as a share of what a good result needs
 * @param failed whether one of them rules the result out
 */
public record Quality(
    double agreement,
    Raster local,
    ErrorMap error,
    List<String> doubts,
    double support,
    boolean failed) {

  public Quality doubting(String doubt) {
    return new Quality(
        agreement,
        local,
        error,
        Stream.concat(Stream.of(doubt), doubts.stream()).toList(),
        support,
        failed);
  }

  /** Positions along the reference's axes where the match is poor, the worst first. */
  public List<double[]> doubtfulPlaces() {
    float[] values = local.values();
    double apart = Tuning.DISTINCT * local.lattice().longestSide();
    List<double[]> places = new ArrayList<>();
    IntStream.range(0, values.length)
        .filter(i -> values[i] < Tuning.FAIR)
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
    return new Raster(coarse, values, false).enlarged(pixels);
  }
}
