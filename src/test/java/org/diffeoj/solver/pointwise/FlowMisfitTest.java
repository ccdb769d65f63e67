package org.diffeoj.solver.pointwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import org.diffeoj.fft.Fourier;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.TestFields;
import org.diffeoj.settings.Scheme;
import org.diffeoj.solver.Fixtures;
import org.diffeoj.solver.Misfit;
import org.diffeoj.solver.Target;
import org.diffeoj.solver.paper.TransportMisfit;
import org.diffeoj.tools.studies.Problem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The pointwise Hessian and its gradient, against finite differences and Gauss–Newton. */
class FlowMisfitTest {
  private static final TestFields.Formula REFERENCE = (x, y, z) -> blob(x - 0.3, y, z + 0.2);
  private static final TestFields.Formula TEMPLATE = (x, y, z) -> blob(x + 0.2, 1.2 * y - 0.3, z);

  @ParameterizedTest
  @CsvSource({"2, 1, 1", "2, 2, 1", "3, 1, 1", "3, 2, 1", "2, 3, 0", "3, 2, 0"})
  void theGradientIsTheSlopeOfTheImageTerm(int dimensions, int pixelsPerNode, int timeHalvings) {
    Grid nodes = nodes(dimensions);

    assertGradientIsSlope(misfit(nodes, pixelsPerNode, timeHalvings), 3);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theGradientIsTheSlopeOfTheLandmarkTerm(int dimensions) {
    Grid nodes = nodes(dimensions);
    double[] from = Arrays.copyOf(new double[] {10.3, 20.6, 12.5}, dimensions);
    double[] to = Arrays.copyOf(new double[] {14, 25, 16}, dimensions);
    MapTerm springs = new LandmarkTerm(nodes, List.of(from), List.of(to), 2, 0.7);

    assertGradientIsSlope(new FlowMisfit(new Fourier(nodes), List.of(springs), 1), 3);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theHessianIsSymmetricAndPositive(int dimensions) {
    Grid nodes = nodes(dimensions);
    Misfit misfit = linearized(misfit(nodes, 2, 1), velocity(nodes));
    float[][] a = nodes.newVectorField();
    float[][] b = nodes.newVectorField();
    for (int c = 0; c < dimensions; c++) {
      a[c] = TestFields.noise(nodes, c);
      b[c] = Fixtures.direction(nodes)[c];
    }

    assertThat(Fields.dot(a, product(misfit, b)))
        .isCloseTo(Fields.dot(b, product(misfit, a)), withinPercentage(0.01));
    assertThat(Fields.dot(a, product(misfit, a))).isPositive();
    assertThat(Fields.dot(b, product(misfit, b))).isPositive();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void theHessianIsGaussNewtonsAtRestAndCloseToItInMotion(int dimensions) {
    Grid nodes = nodes(dimensions);
    float[][] direction = Fixtures.direction(nodes);
    var channel =
        TransportMisfit.Channel.of(
            TestFields.sample(nodes, TEMPLATE), TestFields.sample(nodes, REFERENCE));
    Misfit exact = new TransportMisfit(new Fourier(nodes), List.of(channel), Scheme.SL, 1, false);
    Misfit lumped = misfit(nodes, 1, 1);

    assertThat(distance(lumped, exact, nodes.newVectorField(), direction)).isLessThan(0.04);
    assertThat(distance(lumped, exact, velocity(nodes), direction)).isLessThan(0.08);
  }

  private static double distance(Misfit first, Misfit second, float[][] v, float[][] direction) {
    return TestFields.relativeError(
        product(linearized(first, v), direction), product(linearized(second, v), direction));
  }

  private static void assertGradientIsSlope(Misfit misfit, double percent) {
    Grid nodes = misfit.fourier().grid();
    float[][] v = velocity(nodes);
    float[][] direction = Fixtures.direction(nodes);
    float[][] force = nodes.newVectorField();
    misfit.evaluate(v);
    misfit.linearize(force);

    double ahead = misfit.evaluate(Fixtures.plus(v, 0.02, direction));
    double behind = misfit.evaluate(Fixtures.plus(v, -0.02, direction));

    assertThat(Fields.dot(force, direction) / nodes.points())
        .isCloseTo((ahead - behind) / 0.04, withinPercentage(percent));
  }

  private static Grid nodes(int dimensions) {
    return dimensions == 2 ? Grid.twoPi(48, 45) : Grid.twoPi(40, 36, 45);
  }

  private static float[][] velocity(Grid nodes) {
    return Problem.vector(
        nodes,
        (x, y, z) -> 0.1 + 0.3 * Math.sin(x + 0.7) * Math.cos(y) + 0.2 * Math.cos(z - y),
        (x, y, z) -> 0.3 * Math.cos(x - z) * Math.sin(y + 0.2) + 0.3 * Math.sin(x),
        (x, y, z) -> 0.3 * Math.sin(z + 1) * Math.cos(x) + 0.2 * Math.sin(y));
  }

  private static Misfit misfit(Grid nodes, int pixelsPerNode, int timeHalvings) {
    int[] size = nodes.size();
    int[] ratio = {1, 1, 1};
    float[][] toTemplate = new float[3][4];
    for (int a = 0; a < size.length; a++) {
      size[a] *= pixelsPerNode;
      ratio[a] = pixelsPerNode;
      toTemplate[a][a] = pixelsPerNode;
      toTemplate[a][3] = (pixelsPerNode - 1) / 2f;
    }
    Grid pixels = nodes.withSize(size);
    Nesting nesting = new Nesting(nodes, pixels, ratio, new int[3]);
    TemplateView view =
        new TemplateView(nesting, pixels, TestFields.sample(pixels, TEMPLATE), toTemplate);
    Target target = new Target.Fixed(TestFields.sample(pixels, REFERENCE), 1);
    return new FlowMisfit(new Fourier(nodes), List.of(new ImageTerm(view, target)), timeHalvings);
  }

  private static Misfit linearized(Misfit misfit, float[][] v) {
    misfit.evaluate(v);
    misfit.linearize(Fields.zerosLike(v));
    return misfit;
  }

  private static float[][] product(Misfit misfit, float[][] direction) {
    float[][] out = Fields.zerosLike(direction);
    misfit.applyHessian(direction, out);
    return out;
  }

  /** In 2D, z is −½. */
  private static double blob(double x, double y, double z) {
    return Math.exp(-(x * x + y * y + z * z) / 1.6);
  }
}
