package org.diffeoj.engine.solve;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Schedule;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.settings.BetaChoice;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.BetaSearch;
import org.diffeoj.solver.Newton;
import org.diffeoj.solver.Regularizer;
import org.diffeoj.solver.Solution;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/** Solves for the flow on ever finer levels, with a β that keeps it from folding. */
public final class FlowSolver {

  private final Problem problem;
  private final VelocitySpectrum start;
  private final StepListener listener;

  /** The start stands for the levels that are coarser than the trial level. */
  public FlowSolver(Problem problem, VelocitySpectrum start, StepListener listener) {
    this.problem = problem;
    this.start = start;
    this.listener = listener;
  }

  /** With this β or a larger one, so that the flow squeezes no volume to less than a share. */
  public Solved solve(double beta, double floor) {
    Settings settings = problem.plan().settings();
    if (settings.betaChoice() == BetaChoice.SEARCH) {
      return descend(beta, true);
    }
    if (problem.staysLinear(beta)) {
      DeformationMap linear = problem.images().transformOf(Mapping.of(problem.alignment()));
      return Solved.given(
          problem,
          linear,
          beta,
          new Solution(new float[0][], Solution.Stop.SMALL_STEP, 1, Double.NaN));
    }
    if (!problem.plan().protocol().restiffens()) {
      return descend(beta, false);
    }
    Solved solved = eased(descend(beta, false), floor);
    while (!(smallestFlowJacobian(solved.transform()) > floor)) {
      if (solved.beta() > Tuning.NO_FLOW_BETA) {
        throw new ArithmeticException(
            "No map without folds was found. Check the landmarks' order.");
      }
      double stiffer = Math.max(Tuning.STIFFENING * solved.beta(), Tuning.LOOSEST_BETA);
      solved = eased(descend(rounded(stiffer), false), floor);
    }
    return solved.beta() > beta && settings.beta().isPresent()
        ? solved.withWarnings(
            List.of(
                "With beta "
                    + beta
                    + " the map came close to folding, so "
                    + solved.beta()
                    + " was used."))
        : solved;
  }

  /** To three digits, so that users can type it. */
  public static double rounded(double beta) {
    return new BigDecimal(beta).round(new MathContext(3)).doubleValue();
  }

  /** A search goes on to the smallest β whose Jacobian stays within the bound. */
  private Solved descend(double beta, boolean search) {
    Schedule schedule = problem.schedule();
    List<Level> levels = new ArrayList<>(problem.levels());
    VelocitySpectrum velocity = start;

    boolean allNodes = search || problem.images().isGuided();
    Level finest = allNodes ? schedule.finest() : schedule.finest(beta);
    levels.set(0, finest);
    for (int index = problem.trialLevel(); index > 0; index--) {
      // Without outlines, a coarse level shows too little for a supple flow.
      double neutral = Schedule.neutralBeta(index);
      double least = problem.detail() ? neutral : Math.min(beta, neutral);
      double own = Math.max(least, beta * schedule.betaFactor(levels.get(index)));
      Level level = allNodes ? levels.get(index) : schedule.thinned(levels.get(index), own);
      levels.set(index, level);
      velocity =
          new LevelSolver(problem, level, null)
              .solve(own, velocity, schedule.coarseSteps(level), reporter(levels, index));
    }
    LevelSolver solver = new LevelSolver(problem, finest, null);
    Newton newton = solver.last(reporter(levels, 0));
    double factor = schedule.betaFactor(finest);
    Regularizer regularizer = solver.regularizer(factor * beta);
    float[][] from = velocity.on(finest).spectrum();
    if (!search) {
      return solved(solver, beta, newton.solve(regularizer, from));
    }
    BetaSearch.Found found =
        BetaSearch.search(newton, regularizer, from, solution -> isWithinBound(finest, solution));
    return solved(new LevelSolver(problem, finest, null), found.beta() / factor, found.solution());
  }

  private boolean isWithinBound(Level level, Solution solution) {
    double bound = problem.plan().settings().jacobianBound();
    Geometry reference = problem.images().fixed().geometry();
    Velocity velocity = new VelocitySpectrum(level, solution.velocity()).toVelocity();
    ValueRange range =
        new DeformationMap(reference, reference, Affine.identity(reference.dimensions()), velocity)
            .jacobianRange();
    return range.min() >= bound && range.max() <= 1 / bound;
  }

  private Consumer<Newton.Step> reporter(List<Level> levels, int index) {
    return step -> {
      listener.stepped(levels, index, step);
      listener.reached(
          () -> problem.transformOf(new VelocitySpectrum(levels.get(index), step.velocity())));
    };
  }

  private Solved eased(Solved solved, double floor) {
    DeformationMap map = solved.transform();
    for (int i = 0; i < Tuning.RETRIES; i++) {
      // It reaches above the floor, since it shifts the squeeze a little.
      Easing easing = new Easing(map, (floor + Tuning.MIN_JACOBIAN) * map.linearJacobian());
      if (smallestFlowJacobian(map) > floor || !easing.isLocal()) {
        break;
      }
      map = problem.images().transformOf(new Mapping(problem.alignment(), easing.velocity()));
    }
    return solved.with(map);
  }

  private Solved solved(LevelSolver solver, double beta, Solution solution) {
    VelocitySpectrum velocity = new VelocitySpectrum(solver.level(), solution.velocity());
    return new Solved(
        problem.transformOf(velocity),
        beta,
        solution.withoutVelocity(),
        solver.posterior(velocity, beta),
        List.of());
  }

  /** Without the share of the pre-alignment. */
  public static double smallestFlowJacobian(DeformationMap transform) {
    return transform.jacobianRange().min() / transform.linearJacobian();
  }
}
