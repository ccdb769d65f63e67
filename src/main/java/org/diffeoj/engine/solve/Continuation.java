package org.diffeoj.engine.solve;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.similarity.Measure;
import org.diffeoj.map.Affine;
import org.diffeoj.map.Velocity;
import org.diffeoj.settings.BetaChoice;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.BetaSearch;
import org.diffeoj.solver.Regularizer;
import org.diffeoj.solver.Solution;
import org.jspecify.annotations.Nullable;

/**
 * Solves from coarse to fine, and settles β on the way.
 *
 * <p>All levels but the finest are first solved with a neutral β, whatever the settings say. The
 * final β takes over from there, so giving a β that was found repeats the run that found it.
 */
final class Continuation {
  private static final double NEUTRAL_BETA = 0.15;

  /** Each coarser level is this much stiffer, in its own units. */
  private static final double STIFFENING = 3;

  /** Pixels are not independent, as the evidence rule takes them to be. */
  private static final double EVIDENCE_GAIN = 5;

  /** The bounds of the automatic β, as factors on the neutral one. */
  private static final double LOOSEST = 0.4;

  private static final double STIFFEST = 30;

  /** A β within this factor of the neutral one needs no second solve on the level before last. */
  private static final double NEAR_NEUTRAL = 1.5;

  private final Plan plan;
  private final ImagePair images;
  private final Affine alignment;
  private final List<Level> levels;
  private final Settings settings;
  private final StepListener listener;
  private VelocitySpectrum start;
  private @Nullable LevelSolver lastCoarse;

  /** Kept because a map that comes close to folding is solved for again. */
  private @Nullable List<ComparedChannel> finestChannels;

  /** A solution on the finest level, and its β. */
  record Outcome(double beta, Solution solution, Velocity velocity) {}

  Continuation(Plan plan, ImagePair images, Affine alignment, StepListener listener) {
    this.plan = plan;
    this.images = images;
    this.alignment = alignment;
    this.listener = listener;
    settings = plan.settings();
    levels = plan.schedule(images).levels();
    start = VelocitySpectrum.rest(levels.get(levels.size() - 1));
  }

  /** Solves the coarse levels. From a neighbour's velocity, only the finer of them are needed. */
  void approach(@Nullable Velocity neighbour) {
    int coarsest = levels.size() - 1;
    if (neighbour != null) {
      start = VelocitySpectrum.of(levels.get(0), neighbour);
      coarsest = Math.min(coarsest, 2);
    }
    for (int index = coarsest; index > 0; index--) {
      lastCoarse = solver(index);
      start = solve(lastCoarse, regularizer(NEUTRAL_BETA, index), start);
    }
  }

  /** The β that the settings give, or else the one that the coarse solution suggests. */
  double beta() {
    if (settings.betaChoice() != BetaChoice.AUTO) {
      return settings.beta().orElse(1);
    }
    double factor = 1;
    if (lastCoarse != null) {
      double f =
          EVIDENCE_GAIN * lastCoarse.noiseRatio(regularizer(NEUTRAL_BETA, 1), start.spectrum());
      f *= Measure.of(plan).hiddenNoise();
      factor = Double.isNaN(f) ? 1 : Math.max(LOOSEST, Math.min(STIFFEST, f * f));
    }
    return rounded(NEUTRAL_BETA * factor * settings.smoothness());
  }

  /** Solves the finest level with this β. It may be called again with another. */
  Outcome finish(double beta) {
    VelocitySpectrum from = start;
    if (lastCoarse != null && Math.max(beta / NEUTRAL_BETA, NEUTRAL_BETA / beta) > NEAR_NEUTRAL) {
      from = solve(lastCoarse, regularizer(beta, 0), from);
    }
    Level level = levels.get(0);
    Solution solution = solver(0).newton.solve(regularizer(beta, 0), from.on(level).spectrum());
    return new Outcome(
        beta, solution, new VelocitySpectrum(level, solution.velocity()).toVelocity());
  }

  /** Solves the finest level with the smallest β whose velocity is acceptable. */
  Outcome search(Predicate<Velocity> acceptable) {
    Level level = levels.get(0);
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

  private LevelSolver solver(int index) {
    return new LevelSolver(
        plan,
        images,
        alignment,
        levels.get(index),
        index,
        channels(index),
        step -> listener.stepped(levels, index, step));
  }

  private List<ComparedChannel> channels(int index) {
    if (index > 0) {
      return ComparedChannel.all(plan, images, alignment, levels.get(index));
    }
    if (finestChannels == null) {
      finestChannels = ComparedChannel.all(plan, images, alignment, levels.get(0));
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
        settings.norm(), settings.volume(), beta * Math.pow(STIFFENING, index), settings.betaW());
  }
}
