package org.diffeoj.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.diffeoj.tools.studies.Problem.relativeError;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.diffeoj.grid.Fields;
import org.diffeoj.krylov.ConjugateGradients.Outcome;
import org.diffeoj.krylov.ConjugateGradients.Stop;
import org.junit.jupiter.api.Test;

class ConjugateGradientsTest {
  private final DenseMatrix a = DenseMatrix.upTo(100, 1);
  private final float[][] b = a.randomVector(1);
  private final float[][] x = Fields.zerosLike(b);
  private final ConjugateGradients solver = new ConjugateGradients(b);

  @Property(tries = 20, seed = "1")
  void agreesWithGaussianElimination(
      @ForAll long seed, @ForAll @DoubleRange(min = 1, max = 1000) double condition) {
    DenseMatrix matrix = DenseMatrix.upTo(condition, seed);

    Outcome outcome = solver.solve(matrix, Fields::copy, b, x, 1e-6, 100);

    assertThat(outcome.stop()).isEqualTo(Stop.CONVERGED);
    assertThat(relativeError(x, matrix.inverse().times(b))).isLessThan(1e-4);
  }

  @Test
  void takesOneStepPerDistinctEigenvalue() {
    DenseMatrix matrix = DenseMatrix.withEigenvalues(1, 1, 1, 1, 4, 4, 9, 9, 9);
    float[][] small = matrix.randomVector(1);

    Outcome outcome =
        new ConjugateGradients(small).solve(matrix, Fields::copy, small, small, 1e-5, 100);

    assertThat(outcome.iterations()).isEqualTo(3);
  }

  @Test
  void takesOneStepWithTheInverseAsPreconditioner() {
    Outcome outcome = solver.solve(a, a.inverse(), b, x, 1e-4, 100);

    assertThat(outcome.iterations()).isEqualTo(1);
    assertThat(relativeError(a.times(x), b)).isLessThan(1e-4);
  }

  @Test
  void reportsTheTrueResidualWhenItRunsOutOfSteps() {
    Outcome outcome = solver.solve(a, Fields::copy, b, x, 1e-6, 5);

    assertThat(outcome.stop()).isEqualTo(Stop.MAX_ITERATIONS);
    assertThat(outcome.residual()).isCloseTo(relativeError(a.times(x), b), withinPercentage(0.1));
  }

  @Property(tries = 20, seed = "1")
  void stopsAtNegativeCurvatureWithADescentDirection(@ForAll long seed) {
    DenseMatrix indefinite = DenseMatrix.withEigenvalues(seed, -9, -4, -1, 2, 3, 5);
    float[][] small = indefinite.randomVector(seed);
    float[][] step = Fields.zerosLike(small);

    Outcome outcome =
        new ConjugateGradients(small).solve(indefinite, Fields::copy, small, step, 1e-6, 100);

    assertThat(outcome.stop()).isEqualTo(Stop.NEGATIVE_CURVATURE);
    assertThat(Fields.dot(step, small)).isPositive();
  }

  @Test
  void noticesAnIndefinitePreconditioner() {
    Outcome outcome = solver.solve(a, (r, z) -> Fields.scale(-1, r, z), b, x, 1e-6, 100);

    assertThat(outcome.stop()).isEqualTo(Stop.INDEFINITE_PRECONDITIONER);
  }

  @Test
  void solvesAZeroRightHandSideWithoutAStep() {
    Fields.copy(b, x);

    Outcome outcome = solver.solve(a, Fields::copy, Fields.zerosLike(b), x, 1e-6, 100);

    assertThat(outcome).isEqualTo(new Outcome(Stop.CONVERGED, 0, 0));
    assertThat(Fields.maxAbs(x)).isZero();
  }
}
