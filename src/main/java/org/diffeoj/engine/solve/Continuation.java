package org.diffeoj.engine.solve;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.fft.Fourier;
import org.diffeoj.map.Velocity;
import org.diffeoj.settings.BetaChoice;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.BetaSearch;
import org.diffeoj.solver.Regularizer;
import org.diffeoj.solver.Solution;
import org.diffeoj.transport.LinearFlow;
import org.jspecify.annotations.Nullable;

/**
 * Solves from coarse to fine, and settles β on the way.
 *
 * <p>All levels but the finest are first solved with a neutral β, whatever the settings say. The
 * final β takes over from there, so giving a β that was found repeats the run that found it.
 */
final class Continuation {
  private static final double NEUTRAL_BETA = 0.15;

  /** Pixels are not independent, as the evidence rule takes them to be. */
  private static final double EVIDENCE_GAIN = 5;

  /** The bounds of the automatic β. */
  private static final double LOOSEST = 0.04;

  private static final double STIFFEST = 22;

  private final Problem problem;
  private final List<Level> levels;
  private final Settings settings;
  private final List<Runnable> unreported = new ArrayList<>();
  private final StepListener listener;

  /** From a given flow with a given β, no level need be looser than that. Otherwise 0. */
  private final double knownBeta;

  private boolean reporting;
  private VelocitySpectrum start;
  private int next;
  private @Nullable LevelSolver lastCoarse;

  /** Kept because a map that comes close to folding is solved for again. */
  private @Nullable List<ComparedChannel> finestChannels;

  /** A solution on the finest level, and its β. */
  record Outcome(double beta, Solution solution, Velocity velocity) {}

  /** From a given velocity only the finer levels are needed. */
  Continuation(Problem problem, @Nullable Velocity given, StepListener listener) {
    this.problem = problem;
    this.listener = listener;
    settings = problem.plan().settings();
    levels =
        new ArrayList<>(
            given == null || hasLandmarks()
                ? problem.schedule().levels()
                : problem.schedule().levels(given.grid()));
    next = levels.size() - 1;
    knownBeta = given == null ? 0 : settings.beta().orElse(0);
    if (given != null) {
      start = VelocitySpectrum.of(levels.get(0), given);
      next =
          Math.min(
              next,
              problem.detail()
                  ? problem.trialLevel(levels)
                  : Math.max(2, problem.trialLevel(levels)));
    } else {
      start = VelocitySpectrum.rest(levels.get(next));
    }
  }

  /** Blocks take the place of the coarsest levels: for detail alone, of all that show none. */
  static Continuation after(BlockFlow blocks, Problem problem, StepListener listener) {
    Continuation continuation = new Continuation(problem, null, listener);
    continuation.start = blocks.velocity();
    continuation.next =
        Math.min(
            continuation.next,
            problem.trialLevel(continuation.levels) + (problem.detail() ? 0 : 1));
    return continuation;
  }

  Problem problem() {
    return problem;
  }

  /** Solves as far as the trial level, and tells the listener nothing yet. */
  Mapping trial() {
    descendTo(Math.max(1, problem.trialLevel(levels)));
    return new Mapping(problem.alignment(), start.toVelocity());
  }

  /** Solves the remaining coarse levels. */
  void approach() {
    reporting = true;
    unreported.forEach(Runnable::run);
    unreported.clear();
    show(start);
    descendTo(1);
  }

  /** The β that the settings give, or else the one that the coarse solution suggests. */
  double beta() {
    if (settings.betaChoice() != BetaChoice.AUTO) {
      return settings.beta().orElse(1);
    }
    double beta = NEUTRAL_BETA;
    if (lastCoarse != null) {
      double f =
          EVIDENCE_GAIN * lastCoarse.noiseRatio(regularizer(NEUTRAL_BETA, 1), start.spectrum());

      double suggested = NEUTRAL_BETA * f * f * problem.measure().stiffening(finestCorrelation());
      beta = Double.isNaN(suggested) ? beta : Math.max(loosest(), Math.min(STIFFEST, suggested));
    }
    return rounded(beta * settings.smoothness());
  }

  /** Solves the finest level with this β. It may be called again with another. */
  Outcome finish(double beta) {
    VelocitySpectrum from = start;
    // The finest level's few steps would not undo the ripple that a looser β has left.
    if (lastCoarse != null) {
      from = solve(lastCoarse, regularizer(beta, 0), from);
    }
    Level level = hasLandmarks() ? problem.schedule().finest() : problem.schedule().finest(beta);
    finishOn(level);
    Solution solution = solver(0).newton.solve(regularizer(beta, 0), from.on(level).spectrum());
    return new Outcome(
        beta, solution, new VelocitySpectrum(level, solution.velocity()).toVelocity());
  }

  /** Solves the finest level with the smallest β whose velocity is acceptable. */
  Outcome search(Predicate<Velocity> acceptable) {
    Level level = problem.schedule().finest();
    finishOn(level);
    Function<Solution, Velocity> velocity =
        solution -> new VelocitySpectrum(level, solution.velocity()).toVelocity();
    BetaSearch.Found found =
        BetaSearch.search(
            solver(0).newton,
            regularizer(beta(), 0),
            start.on(level).spectrum(),
            solution -> acceptable.test(velocity.apply(solution)));
    return new Outcome(found.beta(), found.solution(), velocity.apply(found.solution()));
  }

  /** To three digits, so that users can type it. */
  static double rounded(double beta) {
    return new BigDecimal(beta).round(new MathContext(3)).doubleValue();
  }

  /** Landmarks are stiff spots, which need all nodes. */
  private boolean hasLandmarks() {
    return problem.images().landmarks().count() > 0;
  }

  private void finishOn(Level level) {
    levels.set(0, level);
    if (finestChannels != null) {
      finestChannels =
          finestChannels.stream().map(channel -> channel.on(level, problem.alignment())).toList();
    }
  }

  private void descendTo(int last) {
    for (; next >= last; next--) {
      lastCoarse = solver(next);
      Regularizer neutral = regularizer(NEUTRAL_BETA, next);
      start =
          solve(
              lastCoarse, knownBeta > neutral.beta() ? regularizer(knownBeta, 0) : neutral, start);
    }
  }

  /** Thick slices, or wide nodes, cannot support a map as rough as the pixels would. */
  private double loosest() {
    Level finest = problem.schedule().finest();
    Lattice pixels = finest.pixels();
    double longest = 0;
    for (int a = 0; a < pixels.dimensions(); a++) {
      longest = Math.max(longest, pixels.grid().spacing(a));
    }
    double sparse =
        pixels.dimensions() == 3 ? Math.max(1, finest.nesting().pixelsPerNode() / 8.0) : 1;
    return LOOSEST * sparse * Math.pow(longest / pixels.meanSpacing(0), 2);
  }

  private double finestCorrelation() {
    // The coarse levels' flow needs no more nodes than these.
    Level level = levels.get(0).withWiderNodes(problem.images().referenceLattice());
    float[][] velocity = level.solverGrid().newVectorField();
    new Fourier(level.solverGrid()).inverse(start.on(level).spectrum(), velocity);
    LinearFlow flow = new LinearFlow(level.solverGrid());
    flow.start(velocity, -0.25);
    flow.square();
    float[][] displacement = flow.square();
    return channels(0).stream()
        .mapToDouble(channel -> channel.on(level, problem.alignment()).correlation(displacement))
        .average()
        .orElseThrow();
  }

  private LevelSolver solver(int index) {
    return new LevelSolver(
        problem,
        levels.get(index),
        index,
        channels(index),
        step -> {
          Runnable report = () -> listener.stepped(levels, index, step);
          if (reporting) {
            report.run();
            show(new VelocitySpectrum(levels.get(index), step.velocity()));
          } else {
            unreported.add(report);
          }
        });
  }

  private void show(VelocitySpectrum velocity) {
    listener.reached(
        () ->
            problem.images().transformOf(new Mapping(problem.alignment(), velocity.toVelocity())));
  }

  private List<ComparedChannel> channels(int index) {
    if (index > 0) {
      return ComparedChannel.all(problem, levels.get(index));
    }
    if (finestChannels == null) {
      finestChannels = ComparedChannel.all(problem, levels.get(0));
    }
    return finestChannels;
  }

  private static VelocitySpectrum solve(
      LevelSolver solver, Regularizer regularizer, VelocitySpectrum from) {
    Solution solution = solver.newton.solve(regularizer, from.on(solver.level).spectrum());
    return new VelocitySpectrum(solver.level, solution.velocity());
  }

  private Regularizer regularizer(double beta, int index) {
    return new Regularizer(
        settings.norm(),
        settings.volume(),
        beta * problem.approach().stiffening(index),
        settings.betaW());
  }
}
