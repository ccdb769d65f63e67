package org.diffeoj.register;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.diffeoj.engine.prealign.Pose;
import org.diffeoj.engine.prealign.Prealigner;
import org.diffeoj.engine.prealign.Refit;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.prepare.Preparation;
import org.diffeoj.engine.quality.Assessment;
import org.diffeoj.engine.quality.Quality;
import org.diffeoj.engine.similarity.SimilarityChoice;
import org.diffeoj.engine.solve.FlowSolver;
import org.diffeoj.engine.solve.LinearSolver;
import org.diffeoj.engine.solve.PoseTrial;
import org.diffeoj.engine.solve.Solved;
import org.diffeoj.grid.Fields;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.Solution;
import org.diffeoj.transform.Transform;
import org.jspecify.annotations.Nullable;

/** One registration, stage by stage. */
final class Run {
  private static final int MAX_REFITS = 3;

  private final long began = System.nanoTime();
  private final Settings given;
  private final RunLog log;
  private final Plan plan;
  private final ImagePair images;

  /** A solve from one pose. */
  private record Attempt(
      Settings settings, Solved solved, List<Iteration> iterations, Quality quality) {}

  Run(Inputs inputs, Settings given, Monitor monitor) {
    this.given = given;
    log = new RunLog(monitor);
    log.announce("Reading the images");
    Preparation prepared = Preparation.prepare(inputs, given, Runtime.getRuntime().maxMemory());
    plan = prepared.plan();
    images = prepared.images();
  }

  /** Poses that are costly to find are sought only if the result is not good without them. */
  Result from(@Nullable Transform start) {
    log.announce("Pre-aligning");
    log.reached(() -> images.transformOf(Mapping.of(images.placed())));
    Pose pose = Prealigner.prealign(plan, images, start);
    Attempt first = start == null ? refitted(solve(pose)) : solve(pose);
    Supplier<Pose> wider = pose.wider();
    if (first.quality.doubts().isEmpty() || wider == null) {
      return result(first);
    }
    log.announce("Searching for another pose");
    Attempt second = refitted(solve(wider.get()));
    return result(
        first.quality.support() < 1 || second.quality.isBetterThan(first.quality) ? second : first);
  }

  Result refine(Transform start) {
    Mapping mapping = images.mappingOf(start);
    // A start that does not bend still needs the coarsest levels.
    boolean bends =
        Fields.maxAbs(start.velocity().components())
            > 0.01 * images.referenceLattice().finestSpacing();
    return result(solve(new Pose(bends ? mapping : Mapping.of(mapping.alignment()))));
  }

  /** An unfinished map as a result. Its flow is cut short if it would fold. */
  Result stoppedAt(Transform reached) {
    Transform map = reached;
    for (double time = 0.8; time > 0 && !(map.jacobianRange().min() > 0); time -= 0.2) {
      map = reached.atTime(time);
    }
    Quality quality =
        Assessment.assess(plan, images, map, new Pose(images.mappingOf(map)))
            .doubting("The run was stopped before its end. Refine goes on from here.");
    return new Result(
        map,
        plan.settings(),
        new Solution(new float[0][], Solution.Stop.STOPPED, Double.NaN, Double.NaN),
        List.of(),
        quality.doubts(),
        quality,
        (System.nanoTime() - began) / 1e9);
  }

  /** While a map holds only in part, it is solved again from the pose of that part. */
  private Attempt refitted(Attempt first) {
    Attempt best = first;
    for (int i = 0; i < MAX_REFITS && best.quality.partial(); i++) {
      Quality quality = best.quality;
      Optional<Pose> pose =
          Refit.of(plan, images, best.solved.transform(), quality.local(), quality.agreement());
      if (pose.isEmpty()) {
        break;
      }
      log.announce("Matching again from a better pose");
      Attempt next = solve(pose.get());
      if (!next.quality.isBetterThan(quality)) {
        break;
      }
      best = next;
    }
    return best;
  }

  private Attempt solve(Pose pose) {
    boolean bends = given.model() == Model.DEFORMABLE;
    Mapping start = bends ? PoseTrial.choose(plan, images, pose) : pose.mapping();
    log.reached(() -> images.transformOf(start));
    Plan settled = SimilarityChoice.settle(plan, images, start.alignment());
    log.begin(settled.settings().maxIterations());
    Solved solved =
        bends
            ? FlowSolver.solve(settled, images, start, log)
            : LinearSolver.solve(settled, images, start, log);
    Quality quality = Assessment.assess(settled, images, solved.transform(), pose);
    return new Attempt(settled.settings(), solved, log.iterations(), quality);
  }

  private Result result(Attempt attempt) {
    Solved solved = attempt.solved;
    List<String> warnings = new ArrayList<>(attempt.quality.doubts());
    warnings.addAll(solved.warnings());
    Settings used = attempt.settings;
    if (used.reduction() > given.reduction()) {
      warnings.add(
          "To fit in memory, the images were matched at 1/"
              + used.reduction()
              + " of their size. Give Java more memory to match finer detail.");
    }
    return new Result(
        solved.transform(),
        given.model() == Model.DEFORMABLE
            ? used.toBuilder().betaFound(solved.beta()).build()
            : used,
        solved.solution(),
        attempt.iterations,
        warnings,
        attempt.quality,
        (System.nanoTime() - began) / 1e9);
  }
}
