package org.diffeoj.register;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prealign.Pose;
import org.diffeoj.engine.prealign.Prealigner;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.prepare.Preparation;
import org.diffeoj.engine.prepare.SharedReference;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.quality.Assessment;
import org.diffeoj.engine.quality.Quality;
import org.diffeoj.engine.select.Candidate;
import org.diffeoj.engine.select.ChannelWeights;
import org.diffeoj.engine.select.CrossValidation;
import org.diffeoj.engine.select.Selection;
import org.diffeoj.engine.solve.FlowSolver;
import org.diffeoj.engine.solve.LinearSolver;
import org.diffeoj.engine.solve.Problem;
import org.diffeoj.engine.solve.Solved;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.Solution;
import org.jspecify.annotations.Nullable;

/** One registration, stage by stage: prepare, propose, select, solve and assess. */
final class Run {
  private final long began = System.nanoTime();
  private final SharedReference shared;
  private final Inputs inputs;
  private final Settings given;
  private final RunLog log;
  private final double expectedBeta;
  private final Plan plan;
  private final ImagePair images;

  /** A map, and what it was solved for and from. */
  private record Found(Problem problem, Solved solved, Pose pose) {}

  Run(Inputs inputs, Settings given, RunLog log, SharedReference shared, double expectedBeta) {
    this.inputs = inputs;
    this.given = given;
    this.log = log;
    this.shared = shared;
    this.expectedBeta = expectedBeta;
    log.announce("Reading the images");
    Preparation prepared =
        Preparation.prepare(inputs, given, Runtime.getRuntime().maxMemory(), shared);
    plan = prepared.plan();
    images = prepared.images();
  }

  /**
   * @param holds whether no other pose than the start's is sought
   */
  Result from(@Nullable DeformationMap start, boolean holds) {
    Mapping mapping = start == null ? null : images.mappingOf(start);
    Lazy<Pose> pose = new Lazy<>(() -> propose(mapping, holds));
    Optional<double[]> weights = ChannelWeights.of(plan, images, pose);
    if (weights.isPresent()) {
      return new Run(
              inputs, given.toBuilder().weights(weights.get()).build(), log, shared, expectedBeta)
          .from(start, holds);
    }
    Found found =
        given.symmetric() && !images.isInOrder() ? findInverse(mapping, holds) : find(pose.get());
    Problem problem = found.problem.with(images.landmarks());
    return result(found, Assessment.assess(problem, found.solved, found.pose));
  }

  /** An unfinished map as a result. Its flow is cut short if it would fold. */
  Result stoppedAt(DeformationMap reached) {
    DeformationMap map = reached;
    for (double time = 0.8; time > 0 && !(map.jacobianRange().min() > 0); time -= 0.2) {
      map = reached.atTime(time);
    }
    Pose pose = new Pose(images.mappingOf(map));
    Problem problem = Problem.of(plan, images, pose.mapping().alignment());
    Solution stop = new Solution(new float[0][], Solution.Stop.STOPPED, Double.NaN, Double.NaN);
    Solved solved = Solved.given(problem, map, given.beta().orElse(Tuning.NEUTRAL_BETA), stop);
    Quality quality =
        Assessment.assess(problem, solved, pose)
            .doubting("The run was stopped before its end. Refine goes on from here.");
    return new Result(map, plan.settings(), stop, List.of(), quality.doubts(), quality, seconds());
  }

  private Pose propose(@Nullable Mapping start, boolean holds) {
    log.announce("Pre-aligning");
    log.reached(() -> images.transformOf(Mapping.of(images.placed())));
    return holds && start != null
        ? Pose.given(start, plan, images)
        : Prealigner.prealign(plan, images, start);
  }

  private Found find(Pose proposed) {

    log.reached(() -> images.transformOf(proposed.mapping()));
    Pose pose = proposed;
    Selection selection = new Selection(plan, images);
    selection.consider(pose);
    if (pose.wider() != null && !selection.convinces()) {
      log.announce("Searching for another pose");
      pose = pose.wider().get();
      selection.consider(pose);
    }
    Candidate winner = selection.winner();

    log.begin(plan.settings().maxIterations());
    boolean bends = given.model() == Model.DEFORMABLE;
    double beta = bends ? CrossValidation.beta(winner, expectedBeta) : Double.NaN;
    // Without a flow to mend it, the alignment must be exact. Where little agrees, a fit would
    // stray.
    boolean polishes =
        winner.problem().staysLinear(beta) && winner.agreement().overall() > Tuning.MAJORITY;
    Solved solved =
        bends && !polishes
            ? new FlowSolver(winner.problem(), winner.velocity(), log)
                .solve(beta, Tuning.MIN_JACOBIAN)
            : LinearSolver.solve(winner.problem(), beta, log);

    return new Found(winner.problem(), solved, pose);
  }

  /** A symmetric run takes the images in an order of their own, so both ways solve one problem. */
  private Found findInverse(@Nullable Mapping start, boolean holds) {
    Run back =
        new Run(inputs.swapped(), given, log.withoutMaps(), new SharedReference(), expectedBeta);
    Found found =
        back.find(back.propose(start == null ? null : start.inverse(back.nodes()), holds));
    Solved solved = found.solved;
    Mapping mapping = back.images.mappingOf(solved.transform());
    Mapping inverse =
        (given.model() == Model.DEFORMABLE ? mapping : Mapping.of(mapping.alignment()))
            .inverse(nodes());
    Problem problem = found.problem.like(plan, images, inverse.alignment());
    return new Found(
        problem,
        Solved.given(problem, images.transformOf(inverse), solved.beta(), solved.solution())
            .withWarnings(solved.warnings()),
        found.pose);
  }

  private Lattice nodes() {
    return plan.schedule(images).finest().nodes();
  }

  private Result result(Found found, Quality quality) {
    Settings used = found.problem.plan().settings();
    List<String> warnings = new ArrayList<>(quality.doubts());
    warnings.addAll(found.solved.warnings());
    if (used.reduction() > given.reduction()) {
      warnings.add(
          "To fit in memory, the images were matched at 1/"
              + used.reduction()
              + " of their size. Give Java more memory to match finer detail.");
    }
    return new Result(
        found.solved.transform(),
        given.model() == Model.DEFORMABLE
            ? used.toBuilder().betaFound(found.solved.beta()).build()
            : used,
        found.solved.solution(),
        log.iterations(),
        warnings,
        quality,
        seconds());
  }

  private double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }
}
