package org.diffeoj.engine.solve;

import java.util.List;
import java.util.stream.Stream;
import org.diffeoj.engine.prealign.Pose;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.similarity.Agreement;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.similarity.Round;
import org.diffeoj.engine.similarity.SimilarityChoice;
import org.diffeoj.map.Affine;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.settings.Similarity;

/**
 * Chooses among poses that blocks could not tell apart, as with a jointed specimen or a plain
 * shape. Each is fitted by gradients and taken through the coarse levels of a flow.
 */
public final class PoseTrial {
  /** A rival must agree this many times better than the pose itself. */
  private static final double CLEARLY_BETTER = 1.1;

  private static final double NEARLY_LINEAR = 0.5;

  private PoseTrial() {}

  public static Mapping choose(Plan plan, ImagePair images, Pose pose) {
    if (plan.protocol().periodic() || plan.linearModel().isEmpty() || images.isBlank()) {
      return pose.mapping();
    }
    if (pose.rivals().isEmpty()) {
      return pose.mapping().velocity() == null
          ? polished(plan, images, pose.mapping().alignment())
          : pose.mapping();
    }
    Affine[] alignments =
        Stream.concat(Stream.of(pose.mapping().alignment()), pose.rivals().stream())
            .toArray(Affine[]::new);
    double[] agreements = new double[alignments.length];
    Parallel.tasks(
        alignments.length,
        i -> {
          Problem problem =
              new Problem(
                  SimilarityChoice.settle(plan, images, alignments[i]),
                  images,
                  alignments[i],
                  Approach.CAUTIOUS);
          if (i > 0) {
            problem = LinearSolver.fitCoarseLevels(problem);
            alignments[i] = problem.alignment();
          }
          agreements[i] =
              Trial.of(problem, null, (levels, index, step) -> {}).agreement().significance();
        });
    int best = 0;
    for (int i = 1; i < agreements.length; i++) {
      best = agreements[i] > Math.max(agreements[best], CLEARLY_BETTER * agreements[0]) ? i : best;
    }
    return Mapping.of(alignments[best]);
  }

  /**
   * Where an alignment explains most, gradients make it exact. Elsewhere it would absorb a bend.
   */
  private static Mapping polished(Plan plan, ImagePair images, Affine alignment) {
    double before = agreement(images, alignment);
    if (before < NEARLY_LINEAR) {
      return Mapping.of(alignment);
    }
    Problem problem =
        new Problem(
            plan.comparing(Similarity.LOCAL_CONTRAST, 0, List.of()),
            images,
            alignment,
            Approach.CAUTIOUS);
    Affine fitted = LinearSolver.fitTrialLevel(problem).alignment();
    return Mapping.of(agreement(images, fitted) > before ? fitted : alignment);
  }

  private static double agreement(ImagePair images, Affine alignment) {
    return new Agreement(
            Round.middle(alignment.dimensions()).overlay(images, alignment, Overlay.Flow.NONE))
        .overall();
  }
}
