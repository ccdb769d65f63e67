package org.diffeoj.engine.solve;

import java.util.List;
import org.diffeoj.solver.Solution;
import org.diffeoj.transform.Transform;

/**
 * A transform, and how its last solve ended.
 *
 * @param beta the one that gave it; NaN for a linear model
 */
public record Solved(Transform transform, double beta, Solution solution, List<String> warnings) {
  Solved withWarning(String warning) {
    return new Solved(transform, beta, solution, List.of(warning));
  }
}
