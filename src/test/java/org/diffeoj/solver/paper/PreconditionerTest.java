package org.diffeoj.solver.paper;

import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.krylov.ConjugateGradients;
import org.diffeoj.krylov.LinearOperator;
import org.diffeoj.settings.CoarseSolver;
import org.diffeoj.solver.Fixtures;
import org.diffeoj.solver.Objective;
import org.diffeoj.solver.SplitHessian;
import org.diffeoj.tools.studies.Kkt;
import org.diffeoj.tools.studies.Kkt.Strategy;
import org.diffeoj.tools.studies.Method;
import org.diffeoj.tools.studies.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PreconditionerTest {
  /** The expected counts are the paper's. */
  @ParameterizedTest
  @CsvSource({
    "1e-1, REGULARIZATION, 4",
    "1e-1, NESTED_PCG, 2",
    "1e-1, CHEBYSHEV, 2",
    "1e-2, REGULARIZATION, 6",
    "1e-2, NESTED_PCG, 2",
    "1e-2, CHEBYSHEV, 3",
    "1e-3, NESTED_PCG, 2",
    "1e-3, CHEBYSHEV, 6"
  })
  void smoothATakesThePapersIterations(double beta, Strategy strategy, double published) {
    double iterations = Kkt.iterationsAtSolution(Problem.smoothA(64, 64), strategy, beta);

    assertThat(iterations).isCloseTo(published, within(Math.max(2, 0.2 * published)));
  }

  /**
   * SMOOTH A is so symmetric that an exact solve never meets most of the Hessian's eigenvalues.
   * Single precision brings them in, so this count is above the paper's 16. It must not grow.
   */
  @Test
  void withoutTheCoarseGridRoundingCostsIterationsAtTheSmallestBeta() {
    int iterations =
        Kkt.iterationsAtSolution(Problem.smoothA(64, 64), Strategy.REGULARIZATION, 1e-3);

    assertThat(iterations).isBetween(16, 23);
  }

  @ParameterizedTest
  @EnumSource
  void everyStrategyFindsAKnownSolution(Strategy strategy) {
    Kkt system = new Kkt(Problem.smoothA(40, 33), strategy.usualMethod(), 1e-2);

    assertThat(system.solutionError(strategy)).isLessThan(1e-5);
  }

  @Test
  void theEigenvalueIsEstimatedOnceAndRescaledWithBeta() {
    Problem problem = Fixtures.lopsided(2);
    TwoLevel reused = chebyshev(problem);
    TwoLevel fresh = chebyshev(problem);
    float[][] rest = problem.fourier().newVectorSpectrum();

    precondition(reused.at(rest, Kkt.h2(1e-1), 0.1), problem);
    precondition(reused.at(rest, Kkt.h2(1e-3), 0.1), problem);
    fresh.at(rest, Kkt.h2(1e-3), 0.1);

    assertThat(reused.estimates()).isEqualTo(1);
    assertThat(reused.largestEigenvalue(1e-3))
        .isCloseTo(fresh.largestEigenvalue(1e-3), withinPercentage(0.5));
  }

  @Test
  void theEigenvalueAtRestIsTheMeanSquaredSlopeOverBeta() {
    // A uniform shift is the stiffest direction of stripes whose period the norm forbids bending.
    Problem.Formula stripes = (x, y, z) -> sin(4 * x);
    Problem.Formula none = (x, y, z) -> 0;
    Problem problem = Problem.of(Grid.twoPi(48, 48), stripes, stripes, none, none);
    TwoLevel twoLevel = chebyshev(problem);

    twoLevel.at(problem.fourier().newVectorSpectrum(), Kkt.h2(1e-2), 0.1);

    assertThat(twoLevel.largestEigenvalue(1e-2)).isCloseTo(1 + 8 / 1e-2, withinPercentage(0.5));
  }

  @Test
  void anEigenvalueThatProvesTooLowIsEstimatedAgain() {
    Problem problem = Problem.smoothA(48, 48);
    float[][] steepening = problem.spectrum(problem.velocity());
    Fields.scale(3, steepening, steepening);
    TwoLevel twoLevel = chebyshev(problem);
    twoLevel.at(problem.fourier().newVectorSpectrum(), Kkt.h2(1e-3), 0.1);
    double atRest = twoLevel.largestEigenvalue(1e-3);

    double curvature = precondition(twoLevel.at(steepening, Kkt.h2(1e-3), 0.1), problem);

    assertThat(twoLevel.estimates()).isEqualTo(2);
    assertThat(twoLevel.largestEigenvalue(1e-3)).isGreaterThan(1.05 * atRest);
    assertThat(curvature).isPositive();
  }

  @ParameterizedTest
  @EnumSource
  void theKrylovLoopAllocatesNoField(CoarseSolver solver) {
    Problem problem = Problem.smoothA(512, 512);
    TransportMisfit misfit = problem.misfit(Method.sl(5), false);
    float[][] rest = problem.fourier().newVectorSpectrum();
    float[][] g = Fields.zerosLike(rest);
    Objective objective = new Objective(misfit, Kkt.h2(1));
    objective.evaluate(rest);
    objective.linearize(g);
    LinearOperator inverse = new TwoLevel(misfit, solver, 2).at(rest, Kkt.h2(1), 0.9);
    SplitHessian hessian = new SplitHessian(misfit, Kkt.h2(1));
    ConjugateGradients loop = new ConjugateGradients(g);
    float[][] step = Fields.zerosLike(g);
    loop.solve(hessian, inverse, g, step, 0, 1);

    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = thread.getCurrentThreadAllocatedBytes();
    int iterations = loop.solve(hessian, inverse, g, step, 0, 1).iterations();
    long allocated = thread.getCurrentThreadAllocatedBytes() - before;

    assertThat(iterations).isEqualTo(1);
    assertThat(allocated).isLessThan((long) Float.BYTES * problem.grid().halved().points());
  }

  private static TwoLevel chebyshev(Problem problem) {
    return new TwoLevel(problem.misfit(Method.sl(5), false), CoarseSolver.CHEBYSHEV, 10);
  }

  /** ⟨r, P⁻¹·r⟩ for a smooth r. */
  private static double precondition(LinearOperator inverse, Problem problem) {
    float[][] r = problem.spectrum(Fixtures.direction(problem.grid()));
    float[][] z = Fields.zerosLike(r);
    inverse.apply(r, z);
    return Fields.dot(r, z);
  }
}
