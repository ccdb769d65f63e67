package org.diffeoj.register;

import org.diffeoj.settings.BetaChoice;
import org.diffeoj.settings.Prealignment;
import org.diffeoj.settings.Preset;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;
import org.diffeoj.transform.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Transform;
import org.diffeoj.transform.ValueRange;
import org.diffeoj.transform.Velocity;

/** One registration from start to end: read, pre-align, choose the similarity, solve, check. */
final class Pipeline {
  /** A flow that squeezes any volume to less than this share is too close to folding. */
  private static final double MIN_JACOBIAN = 0.02;

  private static final double RESTIFFENING = 3;
  private static final int MAX_RESTIFFENINGS = 12;
  private static final int POLISHING_STEPS = 8;

  private final Registration job;
  private final Geometry reference;
  private final Geometry template;
  private final Journal journal;

  Pipeline(Registration job) {
    this.job = job;
    reference = job.reference.geometry();
    template = job.template.geometry();
    journal = new Journal(job.monitor);
  }

  Result run() {
    long began = System.nanoTime();
    Pair.check(job);
    Settings settings = Footprint.fitted(job, Runtime.getRuntime().maxMemory());
    if (settings.reduction() > job.settings.reduction()) {
      journal.warn(
          "To fit in memory, the images were matched at 1/"
              + settings.reduction()
              + " of their size. Give Java more memory to match finer detail.");
    }
    journal.announce("Reading the images");
    Pair pair = Pair.read(job);

    journal.announce("Pre-aligning");
    Affine alignment = pair.placed();
    boolean rigid = settings.prealignment() == Prealignment.RIGID;
    if (settings.prealignment() != Prealignment.NONE) {
      alignment = new Prealigner(pair, rigid).find();
    }
    Likeness likeness =
        new Likeness(pair, 2 * Prealigner.coarseCells(reference.dimensions()), alignment);
    if (settings.prealignment() != Prealignment.NONE) {
      alignment = likeness.refine(alignment, rigid, POLISHING_STEPS);
    }
    Likeness.Verdict verdict = likeness.judge(alignment);
    if (settings.similarity() == Similarity.AUTO) {
      settings = settings.toBuilder().similarity(similarityFor(verdict)).build();
    }

    Continuation continuation = new Continuation(pair, alignment, settings, journal);
    continuation.approach(null);
    Continuation.Outcome outcome;
    Transform transform;
    if (settings.betaChoice() == BetaChoice.SEARCH) {
      double bound = settings.jacobianBound();
      outcome = continuation.search(velocity -> staysWithin(bound, velocity));
      transform = transform(alignment, outcome.velocity());
    } else {
      double beta = continuation.beta();
      outcome = continuation.finish(beta);
      transform = transform(alignment, outcome.velocity());
      for (int i = 0;
          i < MAX_RESTIFFENINGS && settings.preset() != Preset.PAPER && nearsFolding(transform);
          i++) {
        outcome = continuation.finish(Continuation.rounded(RESTIFFENING * outcome.beta()));
        transform = transform(alignment, outcome.velocity());
      }
    }
    return new Result(
        transform,
        settings.toBuilder().betaFound(outcome.beta()).build(),
        outcome.solution(),
        journal.log(),
        journal.warnings(),
        false,
        (System.nanoTime() - began) / 1e9);
  }

  private static Similarity similarityFor(Likeness.Verdict verdict) {
    return verdict.contrast() < 0.6 * verdict.edges()
        ? Similarity.MUTUAL_INFORMATION
        : Similarity.LOCAL_CONTRAST;
  }

  private Transform transform(Affine alignment, Velocity velocity) {
    Affine world = Pair.toWorld(reference).inverse().then(alignment).then(Pair.toWorld(template));
    return new Transform(reference, template, world, velocity);
  }

  private boolean staysWithin(double bound, Velocity velocity) {
    Affine identity = Affine.identity(reference.dimensions());
    ValueRange range = new Transform(reference, reference, identity, velocity).jacobianRange();
    return range.min() >= bound && range.max() <= 1 / bound;
  }

  private boolean nearsFolding(Transform transform) {
    double linear =
        transform.prealignment().determinant()
            * Math.pow(
                org.diffeoj.transform.Units.factor(template.unit(), reference.unit()),
                reference.dimensions());
    return !(transform.jacobianRange().min() > MIN_JACOBIAN * linear);
  }
}
