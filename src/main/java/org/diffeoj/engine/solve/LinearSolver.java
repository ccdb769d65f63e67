package org.diffeoj.engine.solve;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.solver.Newton;
import org.diffeoj.solver.Solution;
import org.diffeoj.solver.pointwise.MapTerm;

/** The third stage for a linear model: the pre-alignment, polished on the images' own pixels. */
public final class LinearSolver {
  private static final int STEPS = 15;

  /** Landmarks that the pre-alignment misses by more than this share of the image are left out. */
  private static final double FAR_OFF = 0.03;

  /** Above this agreement there is nothing left to gain. */
  private static final double SATISFYING = 0.95;

  private LinearSolver() {}

  /** The similarity must be settled. */
  public static Solved solve(Plan plan, ImagePair images, Mapping start, StepListener listener) {
    double[] misses = images.landmarks().misses(start.alignment()::apply);
    double far = FAR_OFF * images.templateSpecimen().content().meanSide();
    Problem problem =
        new Problem(
            plan,
            images.with(images.landmarks().where(p -> misses[p] < far)),
            start.alignment(),
            Approach.CAUTIOUS);
    List<Level> levels = problem.schedule().levels();
    int first = problem.trialLevel(levels);
    problem = bestApproach(problem);
    List<Double> values = List.of();
    for (int index = Math.max(0, first - 1); index >= 0; index--) {
      AffineFit.Fit fit = fit(problem, levels.get(index));
      problem = problem.from(fit.map());
      values = fit.values();
      for (int step = 0; step < values.size(); step++) {
        listener.stepped(
            levels,
            index,
            new Newton.Step(
                step,
                0,
                values.get(step),
                mismatch(values, step),
                Double.NaN,
                0,
                step == 0 ? 0 : 1,
                new float[0][]));
      }
    }
    Solution.Stop stop =
        values.size() > STEPS ? Solution.Stop.MAX_ITERATIONS : Solution.Stop.SMALL_STEP;
    return new Solved(
        images.transformOf(Mapping.of(problem.alignment())),
        Double.NaN,
        new Solution(new float[0][], stop, mismatch(values, values.size() - 1), Double.NaN),
        List.of());
  }

  /** The problem with its alignment fitted from the coarsest level to the trial level. */
  static Problem fitCoarseLevels(Problem start) {
    List<Level> levels = start.schedule().levels();
    Problem problem = start;
    for (int index = levels.size() - 1; index >= start.trialLevel(levels); index--) {
      problem = problem.from(fit(problem, levels.get(index)).map());
    }
    return problem;
  }

  static Problem fitTrialLevel(Problem problem) {
    List<Level> levels = problem.schedule().levels();
    return problem.from(fit(problem, levels.get(problem.trialLevel(levels))).map());
  }

  /** The problem with its alignment fitted on the trial level, to all or to detail alone. */
  private static Problem bestApproach(Problem problem) {
    Problem whole = fitTrialLevel(problem);
    double agreement = whole.agreement(Overlay.Flow.NONE).overall();
    if (agreement >= SATISFYING) {
      return whole;
    }
    Problem detail = fitTrialLevel(problem.by(Approach.DETAIL));
    return Approach.DETAIL.beats(detail.agreement(Overlay.Flow.NONE).overall(), agreement)
        ? detail
        : whole;
  }

  private static AffineFit.Fit fit(Problem problem, Level level) {
    List<MapTerm> terms = new ArrayList<>();
    ComparedChannel.all(problem, level).forEach(channel -> terms.add(channel.term()));
    terms.add(problem.images().landmarks().term(level, problem.alignment()));
    return new AffineFit(level, terms, problem.plan().linearModel().orElseThrow()).fit(STEPS);
  }

  private static double mismatch(List<Double> values, int step) {
    return values.get(0) > 0 ? values.get(step) / values.get(0) : 0;
  }
}
