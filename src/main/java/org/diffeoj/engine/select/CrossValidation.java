package org.diffeoj.engine.select;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.Agreement;
import org.diffeoj.engine.similarity.Holdout;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.similarity.Score;
import org.diffeoj.engine.solve.FlowSolver;
import org.diffeoj.engine.solve.LevelSolver;
import org.diffeoj.engine.solve.Problem;
import org.diffeoj.engine.solve.VelocitySpectrum;
import org.diffeoj.settings.BetaChoice;
import org.diffeoj.settings.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Finds the β under which a flow best predicts blocks that are hidden from it. Noise, and structure
 * that only one image has, predict nothing; a true bend does.
 */
public final class CrossValidation {
  private final Problem problem;
  private final Level level;
  private final Holdout holdout;
  private final LevelSolver solver;
  private final Function<Overlay.Flow, Overlay> overlays;
  private final Function<Raster, Agreement> agreements;
  private final boolean weak;
  private final double loosest;
  private final double stiffest;
  private final int first;

  /** By their rung: β is the loosest times {@link Tuning#BETA_STEP} to that power. */
  private final Map<Integer, Fit> fits = new HashMap<>();

  private int best;

  private record Fit(VelocitySpectrum velocity, Score score) {}

  private CrossValidation(Candidate candidate, double expected) {
    problem = candidate.problem();
    level = problem.scoringLevel();
    holdout = Holdout.on(level, problem.images(), problem.alignment());
    solver = new LevelSolver(problem, level, holdout);
    overlays = Overlay.underAnyFlow(problem.images(), problem.alignment(), level.cell(), true);
    agreements = Agreement.ofAnyTemplate(overlays.apply(candidate.flow()));
    double usual =
        Tuning.in(level.nodes().dimensions()).firstBeta() / problem.schedule().betaFactor(level);
    weak = candidate.agreement().overall() < Tuning.EMPTY;
    // Unlike noise, a structure that is matched by chance reaches far into the hidden blocks.
    ImagePair images = problem.images();
    loosest =
        weak
                && images.landmarks().count() == 0
                && !images.isNoisy(images.referenceLattice().finestSpacing())
            ? Tuning.WEAK_STIFFENING * usual
            : problem.schedule().loosestBeta();
    // A stiffer map could not meet landmarks.
    stiffest =
        images.landmarks().count() > 0
            ? Tuning.LANDMARK_WEIGHT * Tuning.BETA_STEP
            : Tuning.NO_FLOW_BETA / Tuning.BETA_STEP;
    first = rung(usual);
    best = expected > 0 && expected < stiffest ? rung(expected) : first;
    // The candidate has seen the hidden blocks, so it begins without the detail that they gave it.
    fit(
        best,
        candidate.velocity().on(problem.levelAboveTrial()),
        problem.schedule().coarseSteps(level));
  }

  /** The β that the settings give, or else the one that the images support. */
  public static double beta(Candidate winner) {
    return beta(winner, Double.NaN);
  }

  /** The search begins at the β of a similar pair, unless that is NaN. */
  public static double beta(Candidate winner, double expected) {
    Problem problem = winner.problem();
    Settings settings = problem.plan().settings();
    if (settings.betaChoice() != BetaChoice.AUTO) {
      return settings.beta().orElse(1);
    }
    // Labels are to be met, and not predicted.
    double beta =
        problem.images().isBlank() || problem.images().hasLabels()
            ? Tuning.NEUTRAL_BETA
            : new CrossValidation(winner, expected / settings.smoothness()).search(winner);
    return FlowSolver.rounded(settings.smoothness() * beta);
  }

  /** Goes each way until a fit is worse than the best by more than chance. */
  private double search(Candidate winner) {
    Score still = problem.mayStayLinear() ? score(Overlay.Flow.NONE) : null;
    if (still != null && best == first && still.beats(at(first).score) && !weak) {
      // If any flow helps, it is a far stiffer one.
      int halfway = (first + rung(stiffest)) / 2 + 1;
      fit(halfway, at(first).velocity, Tuning.FEWEST_STEPS - 1);
    }
    int origin = best;
    for (int way : new int[] {-1, 1}) {
      for (int rung = origin;
          !at(best).score.beats(at(rung).score)
              && (way > 0 ? beta(rung) < stiffest && !levelsOff(rung, still) : rung > 0);
          rung += way) {
        if (!fits.containsKey(rung + way)) {
          fit(rung + way, at(rung).velocity, Tuning.FEWEST_STEPS - 1);
        }
      }
    }

    if (still != null && best >= first) {
      // Where no flow has helped on the coarse levels, one must prove itself here, if it can.
      boolean unproven = winner.reach() == 0 && !weak;
      if (unproven ? !at(best).score.beats(still) : still.beats(at(best).score)) {
        return Tuning.NO_FLOW_BETA;
      }
    }
    return Math.min(stiffest, beta(best + peakOffset()));
  }

  /** Whether a fit scores as no flow does, and so leaves nothing for a stiffer one. */
  private boolean levelsOff(int rung, @Nullable Score still) {
    return still != null
        && rung > first + 1
        && Math.abs(at(rung).score.information() / still.information() - 1) < Tuning.LEAST_GAIN;
  }

  private void fit(int rung, VelocitySpectrum start, int steps) {
    double beta = Holdout.SEEN * problem.schedule().betaFactor(level) * beta(rung);
    VelocitySpectrum velocity = solver.solve(beta, start, steps, null);
    fits.put(rung, new Fit(velocity, score(velocity.flow())));
    best = at(rung).score.information() > at(best).score.information() ? rung : best;
  }

  /** Towards a stiffer fit that is as good, or else the vertex of a parabola. */
  private double peakOffset() {
    if (fits.containsKey(best + 1) && !at(best).score.beats(at(best + 1).score)) {
      return 0.5;
    }
    if (!fits.containsKey(best - 1) || !fits.containsKey(best + 1)) {
      return 0;
    }
    double below = at(best).score.information() - at(best - 1).score.information();
    double above = at(best).score.information() - at(best + 1).score.information();
    return (below - above) / (2 * (below + above));
  }

  private Score score(Overlay.Flow flow) {
    return Score.ofHiddenBlocks(agreements.apply(overlays.apply(flow).template()), holdout);
  }

  private Fit at(int rung) {
    return Objects.requireNonNull(fits.get(rung));
  }

  private int rung(double beta) {
    return (int) Math.max(0, Math.round(Math.log(beta / loosest) / Math.log(Tuning.BETA_STEP)));
  }

  private double beta(double rung) {
    return loosest * Math.pow(Tuning.BETA_STEP, rung);
  }
}
