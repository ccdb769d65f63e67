package org.diffeoj.engine.solve;

import java.util.List;
import java.util.function.Supplier;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.Agreement;
import org.diffeoj.engine.similarity.BlockMatch;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.similarity.Round;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.Lazy;
import org.diffeoj.map.Velocity;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Transform;
import org.jspecify.annotations.Nullable;

/** The coarse levels, solved by one {@link Approach}, and how well the detail agrees after them. */
record Trial(Continuation continuation, Transform transform, Lazy<Agreement> lazyAgreement) {
  /**
   * A flow is left alone if this share of the blocks find themselves, and but this share of them
   * elsewhere.
   */
  static final double MIN_CONSENSUS = 0.6;

  private static final double MAX_STRAYS = 0.04;

  /** Under a flow without landmarks, images agree around a point if they correlate this well. */
  private static final double AGREEING = 0.25;

  /** Landmarks nearer than this to that flow, as a share of the image, do not contradict it. */
  private static final double HARMLESS = 0.02;

  /** The same approach from another start must agree this many times better. */
  private static final double BETTER = 1.03;

  /** The best of the approaches. */
  static Trial best(Problem problem, @Nullable Velocity start, StepListener listener) {
    Trial first = of(problem, start, listener);
    if (first.leavesNothingToFind()) {
      return first;
    }
    if (start != null) {
      // A given flow has been through the coarsest levels already.
      return winner(List.of(() -> first, () -> of(problem.by(Approach.DETAIL), start, listener)));
    }
    Lazy<BlockFlow> blocks = new Lazy<>(() -> BlockFlow.solve(problem));
    Trial winner =
        winner(
            List.of(
                () -> first,
                () -> of(problem.by(Approach.SUPPLE), null, listener),
                () -> of(Continuation.after(blocks.get(), problem.by(Approach.DETAIL), listener))));
    Problem won = winner.continuation.problem();
    if (won.detail() || !blocks.get().hasGrown()) {
      return winner;
    }
    Trial guided = of(Continuation.after(blocks.get(), won, listener));
    return guided.agreement().overall() > BETTER * winner.agreement().overall() ? guided : winner;
  }

  private static Trial winner(List<Supplier<Trial>> entries) {
    Trial[] trials = new Trial[entries.size()];
    Showing[] showings = new Showing[trials.length];
    Parallel.tasks(
        trials.length,
        i -> {
          trials[i] = entries.get(i).get();
          showings[i] = trials[i].showing();
        });
    return trials[Showing.winner(List.of(showings))];
  }

  /** As {@link #best}, without the landmarks that contradict each other or the images. */
  static Trial bestWithSoundLandmarks(
      Problem given, @Nullable Velocity start, StepListener listener) {
    Landmarks landmarks =
        given
            .images()
            .landmarks()
            .withoutContradictions(
                given.alignment(), given.images().referenceLattice().meanSpacing(0));
    Trial guided = best(given.with(landmarks), start, listener);
    if (landmarks.count() == 0) {
      return guided;
    }
    Trial free = best(given.with(landmarks.where(p -> false)), start, listener);
    double[] misses = landmarks.misses(given.images().positionMap(free.transform));
    double harmless =
        HARMLESS
            * given.images().referenceSpecimen().content().meanSide()
            * ImagePair.scale(given.alignment());
    Raster without = free.agreement().local();
    Raster with = guided.agreement().local();
    Landmarks sound =
        landmarks.where(
            p -> {
              double[] point = landmarks.reference().get(p);
              return misses[p] < harmless
                  || !(without.nearest(point) > Math.max(AGREEING, 2 * with.nearest(point)));
            });
    return sound.count() == landmarks.count() ? guided : best(given.with(sound), start, listener);
  }

  static Trial of(Problem problem, @Nullable Velocity start, StepListener listener) {
    return of(new Continuation(problem, start, listener));
  }

  private static Trial of(Continuation continuation) {
    Problem problem = continuation.problem();
    Transform transform = problem.images().transformOf(continuation.trial());
    return new Trial(
        continuation, transform, new Lazy<>(() -> problem.agreement(Overlay.Flow.of(transform))));
  }

  Agreement agreement() {
    return lazyAgreement.get();
  }

  private Showing showing() {
    return new Showing(continuation.problem().approach(), agreement().overall(), reach());
  }

  private double reach() {
    return Fields.maxAbs(transform.velocity().components())
        / continuation.problem().images().referenceSpecimen().content().meanSide();
  }

  private boolean leavesNothingToFind() {
    if (reach() > Showing.SMALL_FLOW) {
      return false;
    }
    Problem problem = continuation.problem();
    Round round = Round.middle(problem.alignment().dimensions());
    BlockMatch blocks =
        round.match(
            round.overlay(problem.images(), problem.alignment(), Overlay.Flow.of(transform)));
    return blocks.consensus() > MIN_CONSENSUS && blocks.strays() < MAX_STRAYS;
  }
}
