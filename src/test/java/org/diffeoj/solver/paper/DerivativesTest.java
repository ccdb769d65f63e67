package org.diffeoj.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.solver.Fixtures.plus;
import static org.diffeoj.tools.studies.Problem.relativeError;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.grid.Fields;
import org.diffeoj.settings.Norm;
import org.diffeoj.settings.Scheme;
import org.diffeoj.settings.Volume;
import org.diffeoj.solver.Fixtures;
import org.diffeoj.solver.Misfit;
import org.diffeoj.solver.Objective;
import org.diffeoj.solver.Regularizer;
import org.diffeoj.solver.SplitHessian;
import org.diffeoj.solver.Symbol;
import org.diffeoj.tools.studies.Method;
import org.diffeoj.tools.studies.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Gradient and Hessians against central differences, for every scheme, norm and volume model. The
 * equations are optimised and then discretised, so they agree up to the discretisation's error.
 */
@ParameterizedClass
@MethodSource("combinations")
class DerivativesTest {
  private static final double EPSILON = 4e-3;
  private static final double TOLERANCE = 5e-3;

  private final Method method;
  private final Regularizer regularizer;
  private final Problem problem;
  private final float[][] v;

  /** A direction in the split system's variables, and the same as a velocity. */
  private final float[][] split;

  private final float[][] direction;

  DerivativesTest(int dimensions, Scheme scheme, Norm norm, Volume volume) {
    regularizer = new Regularizer(norm, volume, 1e-2, 3e-3);
    problem = Fixtures.lopsided(dimensions);
    Symbol allowed = regularizer.projection(problem.fourier().modes());
    v = problem.spectrum(problem.velocity());
    allowed.apply(v, v);
    problem.fourier().inverse(v, problem.velocity());
    method = new Method(scheme, cflBetweenStepCounts(problem));
    split = problem.spectrum(Fixtures.direction(problem.grid()));
    allowed.apply(split, split);
    Fields.scale(Math.sqrt(regularizer.beta()), split, split);
    direction = Fields.zerosLike(split);
    regularizer.inverseRoot(problem.fourier().modes()).apply(split, direction);
  }

  /** Keeps clear of a change in the number of time steps, at which the objective jumps. */
  private static double cflBetweenStepCounts(Problem problem) {
    double cells = 0;
    for (int a = 0; a < problem.velocity().length; a++) {
      cells = Math.max(cells, Fields.maxAbs(problem.velocity()[a]) / problem.grid().spacing(a));
    }
    return cells / 7.5;
  }

  static List<Arguments> combinations() {
    List<Arguments> all = new ArrayList<>();
    for (Scheme scheme : Scheme.values()) {
      for (Norm norm : Norm.values()) {
        for (Volume volume : Volume.values()) {
          all.add(Arguments.of(2, scheme, norm, volume));
          all.add(Arguments.of(3, scheme, norm, volume));
        }
      }
    }
    return all;
  }

  @Test
  void theGradientIsTheObjectivesSlope() {
    Objective objective = new Objective(problem.misfit(method, false), regularizer);

    double above = objective.evaluate(plus(v, EPSILON, direction));
    double below = objective.evaluate(plus(v, -EPSILON, direction));

    float[][] g = gradient(objective, v);
    double slope = Fields.dot(g, direction);

    // Relative to the steepest slope in any direction, since this one's may happen to cancel.
    regularizer.inverseRoot(problem.fourier().modes()).apply(g, g);
    double steepest = Fields.norm(g) * Fields.norm(split);
    assertThat(slope).isCloseTo((above - below) / (2 * EPSILON), within(5e-4 * steepest));
  }

  @Test
  void newtonsHessianIsTheGradientsSlopeFarFromTheSolution() {
    assertThat(hessianError(problem.misfit(method, true))).isLessThan(TOLERANCE);
  }

  @Test
  void gaussNewtonsHessianIsTheGradientsSlopeWhereTheResidualIsZero() {
    float[] deformed = problem.state(problem.transport(method));
    Problem solved =
        new Problem(problem.fourier(), deformed, problem.template(), problem.velocity());

    assertThat(hessianError(solved.misfit(method, false))).isLessThan(TOLERANCE);
  }

  private double hessianError(Misfit misfit) {
    Objective objective = new Objective(misfit, regularizer);
    SplitHessian hessian = new SplitHessian(misfit, regularizer);
    float[][] slope = gradient(objective, plus(v, EPSILON, direction));
    Fields.add(-1, gradient(objective, plus(v, -EPSILON, direction)), slope);
    Fields.scale(1 / (2 * EPSILON), slope, slope);
    hessian.applyInverseRoot(slope, slope);
    for (int c = 0; c < slope.length; c += 2) {
      // The split form has the identity on the mean too, which the objective does not penalise.
      slope[c][0] += split[c][0];
    }

    gradient(objective, v);
    float[][] product = Fields.zerosLike(split);
    hessian.apply(split, product);
    return relativeError(product, slope);
  }

  private static float[][] gradient(Objective objective, float[][] at) {
    float[][] g = Fields.zerosLike(at);
    objective.evaluate(at);
    objective.linearize(g);
    return g;
  }
}
