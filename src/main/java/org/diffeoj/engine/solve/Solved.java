package org.diffeoj.engine.solve;

import java.util.List;
import java.util.Objects;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.solver.Solution;

/**
 * A transform, and how its last solve ended.
 *
 * @param beta the one that gave it; NaN for a linear model
 */
public record Solved(
    DeformationMap transform,
    double beta,
    Solution solution,
    Posterior posterior,
    List<String> warnings) {

  /** For a map that was not solved for on the problem's finest level. */
  public static Solved given(Problem problem, DeformationMap map, double beta, Solution solution) {
    Level level = problem.levels().get(0);
    Velocity velocity = Objects.requireNonNull(problem.images().mappingOf(map).velocity());
    Posterior posterior =
        new LevelSolver(problem, level, null).posterior(VelocitySpectrum.of(level, velocity), beta);
    return new Solved(map, beta, solution, posterior, List.of());
  }

  public Solved withWarnings(List<String> others) {
    return new Solved(transform, beta, solution, posterior, others);
  }

  /** With a map that differs from its own but slightly. */
  Solved with(DeformationMap other) {
    return new Solved(other, beta, solution, posterior, warnings);
  }
}
