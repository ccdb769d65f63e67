package org.diffeoj.transport;

import static java.lang.Math.cos;
import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.tools.studies.Problem.relativeError;

import java.util.stream.Stream;
import org.diffeoj.fft.Fourier;
import org.diffeoj.fft.Spectral;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.settings.Scheme;
import org.diffeoj.tools.studies.Problem;
import org.diffeoj.tools.studies.Problem.Formula;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every scheme must do, on odd and unequal sizes in 2D and 3D, against closed forms. */
@ParameterizedClass
@MethodSource("schemesAndGrids")
class TransportContractTest {
  private static final Formula IMAGE = (x, y, z) -> 2 + sin(x + 1) * cos(y) + sin(y - z) / 2;

  /** The flow of v = RATE · sin x, along each axis, has a closed form. */
  private static final double RATE = 0.4;

  private final Grid grid;
  private final Transport transport;
  private final float[][] squeeze;

  TransportContractTest(Scheme scheme, Grid grid) {
    this.grid = grid;
    transport = Transport.of(scheme, new Spectral(new Fourier(grid)), 0.2);
    squeeze =
        Problem.vector(
            grid,
            (x, y, z) -> RATE * sin(x),
            (x, y, z) -> RATE * sin(y),
            (x, y, z) -> RATE * sin(z));
  }

  static Stream<Arguments> schemesAndGrids() {
    return Stream.of(Scheme.values())
        .flatMap(
            scheme ->
                Stream.of(Grid.twoPi(45, 38), Grid.twoPi(24, 21, 20))
                    .map(grid -> Arguments.of(scheme, grid)));
  }

  @Test
  void nothingMovesWithoutAVelocity() {
    transport.setVelocity(grid.newVectorField());

    assertThat(transport.steps()).isEqualTo(2);
    assertThat(error(state(), IMAGE)).isLessThan(1e-6);
    assertThat(error(adjoint(), IMAGE)).isLessThan(1e-6);
  }

  @Test
  void aUniformVelocityShiftsTheStateForwardAndTheAdjointBack() {
    double w = grid.dimensions() == 3 ? 0.2 : 0;
    transport.setVelocity(
        Problem.vector(grid, (x, y, z) -> 0.5, (x, y, z) -> -0.3, (x, y, z) -> w));

    assertThat(transport.steps()).isEqualTo((int) Math.ceil(0.5 / grid.spacing(0) / 0.2));
    assertThat(error(state(), (x, y, z) -> IMAGE.at(x - 0.5, y + 0.3, z - w))).isLessThan(2e-4);
    assertThat(error(adjoint(), (x, y, z) -> IMAGE.at(x + 0.5, y - 0.3, z + w))).isLessThan(2e-4);
  }

  @Test
  void theStateKeepsItsValueAlongCharacteristics() {
    transport.setVelocity(squeeze);

    assertThat(error(state(), TransportContractTest::squeezed)).isLessThan(3e-4);
  }

  @Test
  void theAdjointIsADensityThatKeepsItsMass() {
    transport.setVelocity(squeeze);

    float[] lambda = adjoint();

    Formula exact =
        (x, y, z) ->
            IMAGE.at(flow(x, 1), flow(y, 1), flow(z, 1))
                * stretch(x)
                * stretch(y)
                * (grid.dimensions() == 3 ? stretch(z) : 1);
    assertThat(error(lambda, exact)).isLessThan(4e-3);
    assertThat(Fields.mean(lambda)).isCloseTo(2, within(2e-3));
  }

  @Test
  void halvingTheTimeStepQuartersTheError() {
    transport.setVelocity(squeeze, 2);
    double coarse = error(state(), TransportContractTest::squeezed);
    transport.setVelocity(squeeze, 4);
    double fine = error(state(), TransportContractTest::squeezed);

    assertThat(coarse / fine).isBetween(3.0, 5.0);
  }

  private float[] state() {
    float[] m = Problem.sample(grid, IMAGE);
    transport.solveState(m);
    return m;
  }

  private float[] adjoint() {
    float[] lambda = Problem.sample(grid, IMAGE);
    transport.solveAdjoint(lambda);
    return lambda;
  }

  private double error(float[] field, Formula exact) {
    return relativeError(field, Problem.sample(grid, exact));
  }

  private static double squeezed(double x, double y, double z) {
    return IMAGE.at(flow(x, -1), flow(y, -1), flow(z, -1));
  }

  private static double flow(double x, double time) {
    return 2 * Math.atan2(Math.exp(RATE * time) * sin(x / 2), cos(x / 2));
  }

  /** The derivative of flow(x, 1). */
  private static double stretch(double x) {
    return 1 / (Math.cosh(RATE) - Math.sinh(RATE) * cos(x));
  }
}
