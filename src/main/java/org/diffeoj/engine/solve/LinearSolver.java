package org.diffeoj.engine.solve;

import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Freedom;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.solver.Newton;
import org.diffeoj.solver.Solution;

/** Polishes an alignment on the images' own pixels. */
public final class LinearSolver {

  private LinearSolver() {}

  /**
   * From the trial level to the finest.
   *
   * @param beta NaN, or the one under which no flow is left
   */
  public static Solved solve(Problem start, double beta, StepListener listener) {
    Problem problem = start;
    List<Level> levels = start.levels();
    List<Double> values = List.of();
    for (int index = Math.max(0, start.trialLevel() - 1); index >= 0; index--) {
      AffineFit.Fit fit = fit(problem, levels.get(index));
      problem = problem.from(fit.map().then(problem.alignment()));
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
        values.size() > Tuning.MOST_STEPS ? Solution.Stop.MAX_ITERATIONS : Solution.Stop.SMALL_STEP;
    return Solved.given(
        problem,
        problem.images().transformOf(Mapping.of(problem.alignment())),
        beta,
        new Solution(new float[0][], stop, mismatch(values, values.size() - 1), Double.NaN));
  }

  /** With its alignment fitted down to the trial level, from so many levels above it. */
  public static Problem fitted(Problem start, int above) {
    List<Level> levels = start.levels();
    int trial = start.trialLevel();
    Problem problem = start;
    for (int index = Math.min(trial + above, levels.size() - 1); index >= trial; index--) {
      problem = problem.from(fit(problem, levels.get(index)).map().then(problem.alignment()));
    }
    return problem;
  }

  private static AffineFit.Fit fit(Problem problem, Level level) {
    Freedom freedom = problem.plan().freedom().orElseThrow();
    return new AffineFit(level, new LevelSolver(problem, level, null).terms(), freedom)
        .fit(Tuning.MOST_STEPS);
  }

  private static double mismatch(List<Double> values, int step) {
    return values.get(0) > 0 ? values.get(step) / values.get(0) : 0;
  }
}
