package org.diffeoj.engine.prealign;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.BlockMatch.Match;
import org.diffeoj.map.Affine;
import org.diffeoj.settings.Model;
import org.diffeoj.transform.Transform;

/**
 * A new pose for a map that holds only in part. Under a strong bend, the search finds the pose of
 * one region. The flow has matched more than that, so its own pose is nearer to that of the whole.
 */
public final class Refit {
  private static final int SAMPLES = 1000;

  /** A pose that moves less, as a share of the overlap's side, would end the same way. */
  private static final double MOVED = 0.01;

  private Refit() {}

  /** Fitted to the map wherever the local agreement is at least {@code least}. */
  public static Optional<Pose> of(
      Plan plan, ImagePair images, Transform map, Raster agreement, double least) {
    Optional<Model> model = plan.linearModel();
    if (model.isEmpty() || plan.protocol().periodic()) {
      return Optional.empty();
    }
    float[] values = agreement.values();
    int stride = Math.max(1, values.length / SAMPLES);
    UnaryOperator<double[]> toTemplate = images.positionMap(map);
    List<Match> matches =
        IntStream.iterate(0, i -> i < values.length, i -> i + stride)
            .filter(i -> values[i] >= least)
            .mapToObj(agreement.lattice()::position)
            .map(from -> new Match(from, toTemplate.apply(from)))
            .toList();
    Affine old = images.mappingOf(map).alignment();
    Box overlap = images.overlap(old);
    Affine fitted =
        PointFit.fit(new Motions(model.get(), overlap), old, matches, overlap.meanSide(), 0);
    double moved = overlap.distance(old, fitted) / ImagePair.scale(old) / overlap.meanSide();
    return moved > MOVED ? Optional.of(new Pose(Mapping.of(fitted))) : Optional.empty();
  }
}
