package org.diffeoj.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diffeoj.tools.studies.Problem.relativeError;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.diffeoj.grid.Fields;
import org.diffeoj.krylov.ConjugateGradients;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.settings.CoarseSolver;
import org.diffeoj.settings.Norm;
import org.diffeoj.settings.Scheme;
import org.diffeoj.settings.Volume;
import org.diffeoj.solver.paper.TransportMisfit;
import org.diffeoj.solver.paper.TwoLevel;
import org.diffeoj.tools.studies.Kkt;
import org.diffeoj.tools.studies.Method;
import org.diffeoj.tools.studies.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NewtonTest {
  private static final Method SL = Method.sl(0.5);

  private final List<Newton.Step> log = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "2, SL, true, PCG", "2, RK2, false, CHEBYSHEV", "2, RK2A, true, CHEBYSHEV",
    "3, SL, false, CHEBYSHEV", "3, RK2, true, PCG", "3, RK2A, false, PCG"
  })
  void everySolverReachesTheSameMinimum(
      int dimensions, Scheme scheme, boolean fullNewton, CoarseSolver solver) {
    Problem problem = Fixtures.lopsided(dimensions).solvedByItsVelocity(SL);
    TransportMisfit plain = problem.misfit(SL, false);
    Solution expected = solve(plain, StepPreconditioner.regularization(plain), Kkt.h2(1e-2), 50);
    log.clear();

    TransportMisfit misfit = problem.misfit(new Method(scheme, 0.2), fullNewton);
    Solution solution = solve(misfit, new TwoLevel(misfit, solver, 10), Kkt.h2(1e-2), 50);

    assertThat(solution.stop()).isEqualTo(Solution.Stop.CONVERGED);
    assertThat(solution.mismatch()).isLessThan(0.25);
    assertThat(relativeError(solution.velocity(), expected.velocity())).isLessThan(0.03);
    assertThat(log).isSortedAccordingTo(Comparator.comparingDouble(step -> -step.objective()));
  }

  @Test
  void fullNewtonStopsItsInnerSolveAtNegativeCurvatureAndStillDescends() {
    Problem problem = Fixtures.lopsided(2);
    TransportMisfit misfit = problem.misfit(SL, true);
    StepPreconditioner plain = StepPreconditioner.regularization(misfit);
    float[][] rest = problem.fourier().newVectorSpectrum();
    float[][] g = Fields.zerosLike(rest);
    float[][] step = Fields.zerosLike(rest);
    Objective objective = new Objective(misfit, Kkt.h2(1e-3));
    objective.evaluate(rest);
    objective.linearize(g);

    ConjugateGradients.Outcome outcome =
        new NewtonSystem(misfit, Kkt.h2(1e-3), plain).solve(rest, g, step, 1e-6, 100);

    assertThat(outcome.stop()).isEqualTo(ConjugateGradients.Stop.NEGATIVE_CURVATURE);
    assertThat(Fields.dot(g, step)).isNegative();
    assertThat(solve(misfit, plain, Kkt.h2(1e-3), 10).mismatch()).isLessThan(0.1);
  }

  @ParameterizedTest
  @CsvSource({"2, SL", "2, RK2A", "3, SL"})
  void givesTheSameBitsOnAnyNumberOfThreads(int dimensions, Scheme scheme) {
    Problem large = dimensions == 2 ? Problem.smoothA(180, 135) : Problem.smoothA(36, 30, 27);
    Problem problem = large.solvedByItsVelocity(Method.sl(5));
    Regularizer regularizer = new Regularizer(Norm.H2, Volume.PENALIZED, 0.3, 1e-3);
    List<float[][]> velocities = new ArrayList<>();

    for (int threads = 1; threads <= 3; threads++) {
      TransportMisfit misfit =
          problem.misfit(new Method(scheme, scheme == Scheme.SL ? 5 : 0.4), false);
      TwoLevel twoLevel = new TwoLevel(misfit, CoarseSolver.CHEBYSHEV, 3);
      velocities.add(
          Parallel.call(threads, () -> false, () -> solve(misfit, twoLevel, regularizer, 2))
              .velocity());
    }

    assertThat(Fields.maxAbs(velocities.get(0))).isPositive();
    assertThat(velocities.get(1)).isDeepEqualTo(velocities.get(0));
    assertThat(velocities.get(2)).isDeepEqualTo(velocities.get(0));
  }

  /** The least mismatch that is allowed stands in for the Jacobian's bound. */
  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.95})
  void theSearchEndsOnAnAcceptableBetaWhoseHalfIsNot(double leastMismatch) {
    Problem problem = Problem.smoothA(24, 24).solvedByItsVelocity(SL);
    TransportMisfit misfit = problem.misfit(SL, false);
    StepPreconditioner plain = StepPreconditioner.regularization(misfit);
    Predicate<Solution> acceptable = solution -> solution.mismatch() >= leastMismatch;

    BetaSearch.Found found =
        BetaSearch.search(
            new Newton(misfit, plain, Newton.Limits.paper(1e-2, 50), log::add),
            Kkt.h2(0.1),
            problem.fourier().newVectorSpectrum(),
            acceptable);

    assertThat(found.solution()).matches(acceptable);
    assertThat(solve(misfit, plain, Kkt.h2(found.beta() / 2), 50)).matches(acceptable.negate());
  }

  private Solution solve(
      Misfit misfit, StepPreconditioner preconditioner, Regularizer regularizer, int steps) {
    return new Newton(misfit, preconditioner, Newton.Limits.paper(3e-3, steps), log::add)
        .solve(regularizer, misfit.fourier().newVectorSpectrum());
  }
}
