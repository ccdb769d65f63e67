package org.diffeoj.register;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.diffeoj.settings.BetaChoice;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;
import org.diffeoj.solver.BetaSearch;
import org.diffeoj.solver.Regularizer;
import org.diffeoj.solver.Solution;
import org.diffeoj.transform.Velocity;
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

  /** A histogram adapts to the deformation, and so hides part of the noise. */
  private static final double INFORMATION_GAIN = 3;

  /** The bounds of the automatic β, as factors on the neutral one. */
  private static final double LOOSEST = 0.4;

  private static final double STIFFEST = 30;

  /** A β within this factor of the neutral one needs no second solve on the level before last. */
  private static final double NEAR_NEUTRAL = 1.5;

  private final Match match;
  private final List<Level> levels;
  private final Settings settings;
  private final Journal journal;
  private Motion start;
  private @Nullable Stage lastCoarse;

  /** Kept because a map that comes close to folding is solved for again. */
  private @Nullable List<ComparedChannel> finestChannels;

  /** A solution on the finest level, and its β. */
  record Outcome(double beta, Solution solution, Velocity velocity) {}

  Continuation(Match match, Journal journal) {
    this.match = match;
    settings = match.settings();
    this.journal = journal;
    levels = Plan.levels(match.pair().referenceLattice(), settings);
    journal.expect(levels, settings.maxIterations());
    start = Motion.rest(levels.get(levels.size() - 1));
  }

  /** Solves the coarse levels. From a neighbour's velocity, only the finer of them are needed. */
  void approach(@Nullable Velocity neighbour) {
    int coarsest = levels.size() - 1;
    if (neighbour != null && neighbour.grid().hasSize(levels.get(0).solverGrid())) {
      start = Motion.of(levels.get(0), neighbour);
      coarsest = Math.min(coarsest, 2);
    }
    for (int index = coarsest; index > 0; index--) {
      lastCoarse = stage(index);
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
      boolean information = settings.similarity() == Similarity.MUTUAL_INFORMATION;
      f *= information ? INFORMATION_GAIN : 1;
      factor = Double.isNaN(f) ? 1 : Math.max(LOOSEST, Math.min(STIFFEST, f * f));
    }
    return rounded(NEUTRAL_BETA * factor * settings.smoothness());
  }

  /** Solves the finest level with this β. It may be called again with another. */
  Outcome finish(double beta) {
    Motion from = start;
    if (lastCoarse != null && Math.max(beta / NEUTRAL_BETA, NEUTRAL_BETA / beta) > NEAR_NEUTRAL) {
      from = solve(lastCoarse, regularizer(beta, 0), from);
    }
    Level level = levels.get(0);
    Solution solution = stage(0).newton.solve(regularizer(beta, 0), from.on(level).spectrum());
    return new Outcome(beta, solution, new Motion(level, solution.velocity()).toVelocity());
  }

  /** Solves the finest level with the smallest β whose velocity is acceptable. */
  Outcome search(Predicate<Velocity> acceptable) {
    Level level = levels.get(0);
    Function<Solution, Velocity> velocity =
        solution -> new Motion(level, solution.velocity()).toVelocity();
    BetaSearch.Found found =
        BetaSearch.search(
            stage(0).newton,
            regularizer(beta(), 0),
            start.on(level).spectrum(),
            solution -> acceptable.test(velocity.apply(solution)));
    return new Outcome(found.beta(), found.solution(), velocity.apply(found.solution()));
  }

  /** To three digits, so that users can type it. */
  static double rounded(double beta) {
    return new BigDecimal(beta).round(new MathContext(3)).doubleValue();
  }

  private Stage stage(int index) {
    return new Stage(
        match, levels.get(index), index, channels(index), step -> journal.add(index, step));
  }

  private List<ComparedChannel> channels(int index) {
    if (index > 0) {
      return ComparedChannel.all(match, levels.get(index));
    }
    if (finestChannels == null) {
      finestChannels = ComparedChannel.all(match, levels.get(0));
    }
    return finestChannels;
  }

  private static Motion solve(Stage stage, Regularizer regularizer, Motion from) {
    Solution solution = stage.newton.solve(regularizer, from.on(stage.level).spectrum());
    return new Motion(stage.level, solution.velocity());
  }

  private Regularizer regularizer(double beta, int index) {
    return new Regularizer(
        settings.norm(), settings.volume(), beta * Math.pow(STIFFENING, index), settings.betaW());
  }
}
