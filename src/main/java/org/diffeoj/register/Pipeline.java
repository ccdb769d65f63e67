package org.diffeoj.register;

import java.util.List;
import org.diffeoj.settings.BetaChoice;
import org.diffeoj.settings.Prealignment;
import org.diffeoj.settings.Preset;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Transform;
import org.diffeoj.transform.Units;
import org.diffeoj.transform.ValueRange;
import org.diffeoj.transform.Velocity;
import org.jspecify.annotations.Nullable;

/** One registration from start to end: read, pre-align, choose the similarity, solve, check. */
final class Pipeline {
  /** A flow that squeezes any volume to less than this share is too close to folding. */
  private static final double MIN_JACOBIAN = 0.03;

  private static final double RESTIFFENING = 3;
  private static final int MAX_RESTIFFENINGS = 20;

  /** Tripling a far smaller β would only fold again. */
  private static final double MIN_STIFFENED_BETA = 0.01;

  /** A neighbour's map is a good start if the images' edges correlate this well under it. */
  private static final double GOOD_START = 0.5;

  private final Registration job;
  private final Geometry reference;
  private final Geometry template;
  private final Journal journal;

  /** Where the flow begins: an alignment, and perhaps a velocity. */
  private record Start(Affine alignment, @Nullable Velocity velocity, Likeness likeness) {}

  private record Solved(Continuation.Outcome outcome, Transform transform) {}

  Pipeline(Registration job) {
    this.job = job;
    reference = job.reference.geometry();
    template = job.template.geometry();
    journal = new Journal(job.monitor);
  }

  Result run() {
    long began = System.nanoTime();
    Pair.check(job);
    Settings settings = Plan.sized(job, Runtime.getRuntime().maxMemory());
    if (settings.reduction() > job.settings.reduction()) {
      journal.warn(
          "To fit in memory, the images were matched at 1/"
              + settings.reduction()
              + " of their size. Give Java more memory to match finer detail.");
    }
    journal.announce("Reading the images");
    Pair pair = Pair.read(job);

    journal.announce("Pre-aligning");
    Start start = start(pair, settings);
    if (pair.isBlank()) {
      settings = settings.toBuilder().maxIterations(0).build();
    }
    Match match = Match.of(pair, start.alignment, settings, start.likeness);

    Continuation continuation = new Continuation(match, journal);
    continuation.approach(start.velocity);
    Solved solved =
        settings.betaChoice() == BetaChoice.SEARCH
            ? search(match, continuation)
            : solveWithoutFolding(match, continuation);

    Likeness.Verdict verdict = start.likeness.judge(start.alignment, solved.transform);
    List<String> doubts = Doubts.about(pair, verdict);
    doubts.forEach(journal::warn);
    return new Result(
        solved.transform,
        match.settings().toBuilder().betaFound(solved.outcome.beta()).build(),
        solved.outcome.solution(),
        journal.log(),
        journal.warnings(),
        !doubts.isEmpty(),
        (System.nanoTime() - began) / 1e9);
  }

  private Start start(Pair pair, Settings settings) {
    boolean aligns = settings.prealignment() != Prealignment.NONE && !pair.isBlank();
    Prealigner prealigner = new Prealigner(pair, settings.prealignment() == Prealignment.RIGID);
    Transform neighbour = job.start;
    if (neighbour != null
        && neighbour.reference().equals(reference)
        && neighbour.template().equals(template)) {
      Affine alignment =
          aligns ? prealigner.refineBest(List.of(alignmentOf(neighbour))) : pair.placed();
      Likeness likeness = prealigner.fineLikeness(alignment);
      if (likeness.judge(alignment, neighbour).edges() > GOOD_START) {
        return new Start(alignment, neighbour.velocity(), likeness);
      }
    }
    Affine alignment = aligns ? prealigner.find() : pair.placed();
    return new Start(alignment, null, prealigner.fineLikeness(alignment));
  }

  private Solved search(Match match, Continuation continuation) {
    double bound = match.settings().jacobianBound();
    Affine none = Affine.identity(reference.dimensions());
    Continuation.Outcome outcome =
        continuation.search(
            velocity -> {
              ValueRange range =
                  new Transform(reference, reference, none, velocity).jacobianRange();
              return range.min() >= bound && range.max() <= 1 / bound;
            });
    return solved(match, outcome);
  }

  private Solved solveWithoutFolding(Match match, Continuation continuation) {
    double beta = continuation.beta();
    Solved solved = solved(match, continuation.finish(beta));
    if (match.settings().preset() == Preset.PAPER) {
      if (!(smallestFlowJacobian(solved.transform) > 0)) {
        journal.warn("The map folds: its Jacobian is not positive everywhere. Raise beta.");
      }
      return solved;
    }
    for (int i = 0; !(smallestFlowJacobian(solved.transform) > MIN_JACOBIAN); i++) {
      if (i == MAX_RESTIFFENINGS) {
        throw new ArithmeticException(
            "No map without folds was found. Check the landmarks' order.");
      }
      double stiffer = Math.max(RESTIFFENING * solved.outcome.beta(), MIN_STIFFENED_BETA);
      solved = solved(match, continuation.finish(Continuation.rounded(stiffer)));
    }
    if (solved.outcome.beta() > beta && job.settings.beta().isPresent()) {
      journal.warn(
          "With beta "
              + beta
              + " the map came close to folding, so "
              + solved.outcome.beta()
              + " was used.");
    }
    return solved;
  }

  private Solved solved(Match match, Continuation.Outcome outcome) {
    Affine world =
        reference.axesToWorld().inverse().then(match.alignment()).then(template.axesToWorld());
    return new Solved(outcome, new Transform(reference, template, world, outcome.velocity()));
  }

  private Affine alignmentOf(Transform transform) {
    return reference
        .axesToWorld()
        .then(transform.prealignment())
        .then(template.axesToWorld().inverse());
  }

  private double smallestFlowJacobian(Transform transform) {
    double unit = Units.factor(template.unit(), reference.unit());
    double linear = transform.prealignment().determinant() * Math.pow(unit, reference.dimensions());
    return transform.jacobianRange().min() / linear;
  }
}
