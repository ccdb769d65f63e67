package org.diffeoj.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.diffeoj.tools.studies.Problem.relativeError;

import java.util.Random;
import org.diffeoj.grid.Fields;
import org.diffeoj.tools.studies.Method;
import org.diffeoj.tools.studies.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected figures are those in the paper's tables. */
class PaperTransportTest {
  @ParameterizedTest
  @CsvSource({"10, 3, 3.280379e-3", "5, 5, 1.262295e-3", "2, 11, 2.754930e-4"})
  void semiLagrangianHasThePapersAdjointError(double cfl, int steps, double published) {
    Problem problem = Problem.smoothA(256, 256);
    Transport transport = problem.transport(Method.sl(cfl));

    assertThat(transport.steps()).isEqualTo(steps);
    assertThat(problem.adjointError(transport)).isCloseTo(published, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({"2, 5.836e-4, 1.571e-2", "3, 2.668e-4, 7.434e-3", "5, 9.858e-5, 2.844e-3"})
  void semiLagrangianHasThePapersTimeSteppingErrors(int steps, double state, double adjoint) {
    Problem problem = Problem.smoothA(96, 96);
    Transport converged = problem.transport(Method.RK2A);
    converged.setVelocity(problem.velocity(), 128);
    Transport transport = problem.transport(Method.sl(5));
    transport.setVelocity(problem.velocity(), steps);

    assertThat(relativeError(problem.state(transport), problem.state(converged)))
        .isCloseTo(state, withinPercentage(2));
    assertThat(relativeError(problem.adjoint(transport), problem.adjoint(converged)))
        .isCloseTo(adjoint, withinPercentage(2));
  }

  /** White noise, since on smooth fields any consistent scheme comes close. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void rk2aIsItsOwnAdjointToRounding(int dimensions) {
    Problem problem = dimensions == 2 ? Problem.smoothA(48, 35) : Problem.smoothA(16, 15, 12);
    Transport transport = problem.transport(Method.RK2A);
    Random random = new Random(1);
    float[] m = Problem.sample(problem.grid(), (x, y, z) -> random.nextGaussian());
    float[] carried = m.clone();
    transport.solveState(carried);
    float[] returned = carried.clone();
    transport.solveAdjoint(returned);

    assertThat(Fields.dot(returned, m))
        .isCloseTo(Fields.dot(carried, carried), withinPercentage(3e-5));
    assertThat(problem.adjointError(transport)).isLessThan(3e-7);
  }

  @Test
  void plainRk2BlowsUpWhereRk2aAndSemiLagrangianAgree() {
    Problem problem = Problem.unresolved(128);

    float[] antisymmetric = problem.state(problem.transport(Method.RK2A));
    float[] semiLagrangian = problem.state(problem.transport(Method.sl(1)));

    assertThat(relativeError(antisymmetric, semiLagrangian)).isLessThan(0.1);
    assertThatThrownBy(() -> problem.state(problem.transport(Method.RK2)))
        .isInstanceOf(ArithmeticException.class)
        .hasMessageContainingAll("blew up", "rk2a");
  }
}
