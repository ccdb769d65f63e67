package org.diffeoj.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.diffeoj.tools.studies.Problem.relativeError;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.grid.Fields;
import org.junit.jupiter.api.Test;

class ChebyshevTest {
  private final DenseMatrix a = DenseMatrix.upTo(100, 1);
  private final float[][] b = a.randomVector(1);
  private final float[][] x = Fields.zerosLike(b);
  private final Chebyshev solver = new Chebyshev(b);

  @Property(seed = "1")
  void shrinksTheErrorAtBothEndsOfTheSpectrumByTheChebyshevPolynomial(
      @ForAll @IntRange(min = 1, max = 20) int steps) {
    DenseMatrix ends = DenseMatrix.withEigenvalues(1, 1, 100);
    float[][] small = ends.randomVector(1);
    float[][] solution = Fields.zerosLike(small);

    new Chebyshev(small).solve(ends, small, solution, steps, 1, 100);

    double polynomial = Math.cosh(steps * Math.log((Math.sqrt(100) + 1) / (Math.sqrt(100) - 1)));
    assertThat(relativeError(solution, ends.inverse().times(small)))
        .isCloseTo(1 / polynomial, withinPercentage(0.1));
  }

  @Test
  void convergesToTheResultOfGaussianElimination() {
    boolean bounded = solver.solve(a, b, x, 80, 1, 100);

    assertThat(bounded).isTrue();
    assertThat(relativeError(x, a.inverse().times(b))).isLessThan(1e-5);
  }

  @Test
  void isASymmetricOperator() {
    float[][] c = a.randomVector(2);
    float[][] y = Fields.zerosLike(c);

    solver.solve(a, b, x, 10, 1, 100);
    solver.solve(a, c, y, 10, 1, 100);

    assertThat(Fields.dot(x, c)).isCloseTo(Fields.dot(y, b), withinPercentage(0.01));
  }

  @Test
  void noticesAnUpperBoundThatIsTooLow() {
    assertThat(solver.solve(a, b, x, 10, 1, 85)).isFalse();
  }
}
