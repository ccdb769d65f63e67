package org.diffeoj.engine.select;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prealign.Pose;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.similarity.Agreement;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.solve.LinearSolver;
import org.diffeoj.engine.solve.Problem;
import org.diffeoj.settings.Similarity;
import org.diffeoj.space.Affine;
import org.jspecify.annotations.Nullable;

/** Holds the best of the candidates from the poses that it has been offered. */
public final class Selection {
  private final Plan plan;
  private final ImagePair images;
  private final List<Affine> tried = new ArrayList<>();
  private @Nullable Candidate best;
  private double chance;

  public Selection(Plan plan, ImagePair images) {
    this.plan = plan;
    this.images = images;
  }

  /** A pose that the search was not sure of must do better than the images as they lie. */
  public void consider(Pose pose) {
    chance = pose.chance();
    Mapping start = pose.mapping();
    if (plan.protocol().periodic() || images.isBlank()) {
      best = Candidate.unsolved(Problem.of(plan, images, start.alignment()), start.velocity());
      return;
    }
    boolean given = start.velocity() != null || plan.freedom().isEmpty();
    challenge(given ? start : Mapping.of(polished(pose)), true);
    boolean doubted = !pose.rivals().isEmpty() || (!given && winner().isPartial());
    if (images.overlapShare(images.placed()) > Tuning.MIN_OVERLAP
        && (doubted || (!given && agreeAsTheyLie()))) {
      challenge(Mapping.of(images.placed()), false);
    }
  }

  public Candidate winner() {
    return Objects.requireNonNull(best);
  }

  /** Whether the winner is well supported, and holds everywhere. */
  public boolean convinces() {
    return winner().support(chance) >= 1 && !winner().isPartial();
  }

  /** Where there are only a few round things, a far pose convinces blocks as well. */
  private boolean agreeAsTheyLie() {
    return distance(winner()) > Tuning.DISTINCT
        && Agreement.under(plan, images, images.placed(), Overlay.Flow.NONE, false).overall()
            > Tuning.EMPTY;
  }

  private void challenge(Mapping start, boolean grows) {
    Affine alignment = start.alignment();
    if (tried.stream().anyMatch(other -> images.apart(other, alignment) < Tuning.NEAR / 2)) {
      return;
    }
    tried.add(alignment);
    Problem problem = Problem.of(plan, images, alignment);
    boolean either = plan.settings().similarity() == Similarity.AUTO;
    Candidate next =
        SoundLandmarks.best(
            problem,
            sound -> new FlowSearch(problem.with(sound), start.velocity()).best(either, grows));

    best = best == null ? next : better(best, next);
  }

  /**
   * Poses differ in what overlaps, so their evidence is compared as a whole. The one nearer to
   * where the images lie stands, unless the other has clearly more.
   */
  private Candidate better(Candidate first, Candidate second) {
    boolean swap = images.landmarks().count() == 0 && distance(second) < distance(first);
    Candidate near = swap ? second : first;
    Candidate far = swap ? first : second;
    boolean inside = near.problem().detail() || far.problem().detail();
    double lead = far.support(chance) - near.support(chance);
    boolean beaten =
        near.support(chance) == 1
            ? lead == 0
                && far.agreement(inside).significance()
                    > Tuning.MARGIN * near.agreement(inside).significance()
            : far.support(chance) == 1 || lead > Tuning.CLOSE_BEHIND;
    return beaten ? far : near;
  }

  /**
   * Where an alignment explains most, gradients make it exact; elsewhere it would absorb a bend.
   * They also reach further than blocks, so they decide between a pose and its rivals.
   */
  private Affine polished(Pose pose) {
    Affine found = pose.mapping().alignment();
    Agreement before = Agreement.under(plan, images, found, Overlay.Flow.NONE, true);
    if (pose.rivals().isEmpty() && before.overall() < Tuning.MAJORITY) {
      return found;
    }
    Affine best = found;
    Agreement most = before;
    for (Affine start : Stream.concat(Stream.of(found), pose.rivals().stream()).toList()) {
      // The settings' similarity has no say in this, so that it can repeat a run.
      boolean labels = plan.settings().similarity() == Similarity.LABELS;
      Problem problem = Problem.of(labels ? plan : plan.comparing(Similarity.AUTO), images, start);
      int above = pose.rivals().isEmpty() ? 0 : problem.levels().size();
      Affine fitted = LinearSolver.fitted(problem, above).alignment();
      Agreement after = Agreement.under(plan, images, fitted, Overlay.Flow.NONE, true);
      // A pose and its own fit overlap alike, so a row of cells more must not decide between them.
      boolean better =
          start.equals(found)
              ? after.overall() > before.overall()
              : after.overall() > Tuning.FAIR && after.significance() > most.significance();
      if (better) {
        best = fitted;
        most = after;
      }
    }
    // A fit is exact only to a fraction of a cell, so images that are aligned already stay so.
    Affine placed = images.placed();
    boolean aligned =
        images.apart(placed, best) < Tuning.NEAR / 2
            && Agreement.under(plan, images, placed, Overlay.Flow.NONE, true).overall()
                >= most.overall();
    return aligned ? placed : best;
  }

  private double distance(Candidate candidate) {
    return images.apart(images.placed(), candidate.problem().alignment());
  }
}
