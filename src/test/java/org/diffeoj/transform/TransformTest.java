package org.diffeoj.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.transform.TestTransforms.bend;
import static org.diffeoj.transform.TestTransforms.centroid;
import static org.diffeoj.transform.TestTransforms.distance;
import static org.diffeoj.transform.TestTransforms.dot;
import static org.diffeoj.transform.TestTransforms.drift;
import static org.diffeoj.transform.TestTransforms.position;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.diffeoj.InputException;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TransformTest {
  private static final Geometry SLIDE =
      Geometry.of(61, 50).withSpacing("µm", 0.5, 0.7).withOrigin(-4, 9);
  private static final Geometry SCAN = Geometry.of(70, 66).withSpacing("nm", 450, 450);
  private static final Geometry THICK = Geometry.of(60, 56, 14).withSpacing("mm", 1, 1, 5);
  private static final Geometry OBLIQUE =
      Geometry.of(40, 44, 38)
          .withSpacing("mm", 1.5, 1.2, 1.8)
          .withOrigin(30, -20, 7)
          .withDirection(0.8, 0.6, 0, 0.6, -0.8, 0, 0, 0, 1);

  static List<Named<Transform>> transforms() {
    return List.of(
        Named.of("2D, uncalibrated", bend(Geometry.of(64, 57), Geometry.of(71, 60), 0.3)),
        Named.of("2D, two units", bend(SLIDE, SCAN, 2)),
        Named.of("3D, uncalibrated", bend(Geometry.of(36, 33, 30), Geometry.of(35, 38, 32), 0.2)),
        Named.of("3D, 1 x 1 x 5 voxels onto an oblique volume", bend(OBLIQUE, THICK, 0.3)),
        Named.of("3D, an oblique volume onto 1 x 1 x 5 voxels", bend(THICK, OBLIQUE, -0.3)));
  }

  @Test
  void theVelocityPointsTheWayTheTemplatesContentMoves() {
    Transform transform = drift(SLIDE, 2, -3);

    assertThat(transform.apply(10, 20)).containsExactly(new double[] {12, 17}, within(1e-4));
    assertThat(transform.applyInverse(12, 17)).containsExactly(new double[] {10, 20}, within(1e-4));
  }

  @ParameterizedTest
  @MethodSource("transforms")
  void aBrightDotAndItsPointLandTogetherBothWays(Transform transform) {
    for (Chain chain : List.of(Chain.of(transform), Chain.of(transform).inverse())) {
      Geometry from = chain.source();
      double[] point =
          from.indexToWorld()
              .apply(0.4 * from.size()[0], 0.6 * from.size()[1], 0.45 * from.grid().size(2));
      double toTarget = Units.factor(from.unit(), chain.target().unit());
      double pixel = Math.max(coarsest(from), coarsest(chain.target()) / toTarget);

      double[] landed =
          centroid(chain.apply(dot(from, point, 1.2 * pixel), Interpolation.CUBIC, 0));

      assertThat(distance(landed, chain.apply(point))).isLessThan(0.1 * pixel * toTarget);
    }
  }

  @ParameterizedTest
  @MethodSource("transforms")
  void pointsCarriedThereAndBackReturn(Transform transform) {
    Geometry reference = transform.reference();
    for (int pixel = 0; pixel < reference.grid().points(); pixel += 97) {
      double[] point = position(reference, pixel);

      double[] back = transform.apply(transform.applyInverse(point));

      assertThat(distance(back, point)).isLessThan(0.02 * coarsest(reference));
    }
  }

  @ParameterizedTest
  @MethodSource("transforms")
  void theFlowOnAGridIsTheMapWithoutItsPrealignment(Transform transform) {
    Geometry reference = transform.reference();
    Affine toAxes =
        reference.axesToWorld().then(DeformationMap.of(transform).prealignment()).inverse();

    float[][] flow = DeformationMap.of(transform).flowAt(reference.size(), reference.indexToAxes());

    for (int i = 0; i < flow[0].length; i += 37) {
      double[] world = TestTransforms.position(reference, i);
      double[] from = reference.axesToWorld().inverse().apply(world);
      double[] to = toAxes.apply(transform.applyInverse(world));
      for (int a = 0; a < flow.length; a++) {
        assertThat((double) flow[a][i]).isCloseTo(to[a] - from[a], within(1e-3));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("transforms")
  void theDisplacementImageMovesPixelsAsPointsMove(Transform transform) {
    Geometry reference = transform.reference();
    double toReference = Units.factor(transform.template().unit(), reference.unit());

    Image displacement = transform.displacement();

    for (int a = 0; a < reference.dimensions(); a++) {
      float[] component = Pixels.toFloats(displacement, a);
      for (int pixel = 0; pixel < component.length; pixel += 53) {
        double[] point = position(reference, pixel);
        double expected = toReference * transform.applyInverse(point)[a] - point[a];
        assertThat((double) component[pixel]).isCloseTo(expected, within(1e-4));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("transforms")
  void theJacobianAgreesWithFiniteDifferencesOfPoints(Transform transform) {
    Geometry reference = transform.reference();
    int d = reference.dimensions();
    double step = 0.05;
    double scale = Units.factor(transform.template().unit(), reference.unit()) / (2 * step);

    float[] jacobian = Pixels.toFloats(transform.jacobian(), 0);

    for (int pixel = 0; pixel < jacobian.length; pixel += 211) {
      double[] gradient = new double[d * d];
      for (int a = 0; a < d; a++) {
        double[] ahead = position(reference, pixel);
        double[] behind = position(reference, pixel);
        ahead[a] += step;
        behind[a] -= step;
        for (int c = 0; c < d; c++) {
          gradient[c * d + a] =
              scale * (transform.applyInverse(ahead)[c] - transform.applyInverse(behind)[c]);
        }
      }
      assertThat((double) jacobian[pixel])
          .isCloseTo(Affine.of(gradient, new double[d]).determinant(), within(1e-3));
    }
    assertThat(DeformationMap.of(transform).jacobianRange()).isEqualTo(ValueRange.of(jacobian));
  }

  @ParameterizedTest
  @MethodSource("transforms")
  void theResultDoesNotDependOnTheThreads(Transform transform) {
    Image image = TestTransforms.draw(transform.template(), p -> Math.sin(p[0]) + p[1]);

    Image alone =
        Parallel.call(1, () -> false, () -> DeformationMap.of(transform).atTime(1).apply(image));
    Image shared =
        Parallel.call(3, () -> false, () -> DeformationMap.of(transform).atTime(1).apply(image));

    assertThat(Pixels.toFloats(shared, 0)).isEqualTo(Pixels.toFloats(alone, 0));
  }

  @Test
  void aVelocitySolvedOnACoarseGridMapsPointsAtFullSize() {
    Geometry full = Geometry.of(400, 8);
    Grid coarse = full.grid().withSize(25, 4);
    double wave = 2 * Math.PI / 400;
    float[][] v = coarse.newVectorField();
    for (int i = 0; i < coarse.points(); i++) {
      v[0][i] = (float) (12 * Math.sin(wave * (7.5 + 16 * (i % 25))));
    }
    Transform transform =
        new DeformationMap(
            full, full, Affine.identity(2), new Velocity(coarse, new double[] {7.5, 0.5}, v));

    for (int x = 0; x < 200; x += 7) {
      double exact = 2 / wave * Math.atan(Math.tan(wave * x / 2) * Math.exp(12 * wave));
      assertThat(transform.apply(x, 3)[0]).isCloseTo(exact, within(0.05));
    }
  }

  @Property(seed = "1")
  void beyondTheVelocitysDomainTheMapGoesOnUnchanged(
      @ForAll @DoubleRange(min = 100, max = 9000) double x) {
    Transform transform = bend(Geometry.of(40, 30), Geometry.of(40, 30), 0);

    double[] near = transform.applyInverse(50, 11);
    double[] far = transform.applyInverse(x, 11);

    assertThat(far).containsExactly(new double[] {near[0] + x - 50, near[1]}, within(1e-6));
  }

  @Test
  void refusesAPointOfAnotherDimension() {
    assertThatThrownBy(() -> drift(SLIDE, 1, 1).apply(1, 2, 3))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("3 coordinates, but the transform is 2D");
  }

  private static double coarsest(Geometry geometry) {
    return Arrays.stream(geometry.spacing()).max().orElseThrow();
  }
}
