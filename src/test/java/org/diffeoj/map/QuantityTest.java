package org.diffeoj.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.transform.TestTransforms.growth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.TestTransforms;
import org.junit.jupiter.api.Test;

class QuantityTest {
  @Test
  void aGrownEllipseHasItsJacobianStrainsAndShear() {
    DeformationMap transform = growth(Geometry.of(80, 60).withSpacing("µm", 0.3, 0.4), 0.9, 1.3);

    assertThat(atCentre(Quantity.jacobian(transform)))
        .containsExactly(new float[] {1.17f}, within(0.005f));
    assertThat(atCentre(Quantity.logJacobian(transform)))
        .containsExactly(new float[] {0.157f}, within(0.005f));
    assertThat(atCentre(Quantity.strain(transform)))
        .containsExactly(new float[] {0.3f, -0.1f, 0.2f}, within(0.003f));
  }

  @Test
  void aGrownEllipsoidHasItsStrainsInThickSlices() {
    DeformationMap transform =
        growth(Geometry.of(48, 48, 24).withSpacing("mm", 1, 1, 5), 1.1, 0.8, 1.2);

    assertThat(atCentre(Quantity.jacobian(transform)))
        .containsExactly(new float[] {1.056f}, within(0.005f));
    assertThat(atCentre(Quantity.strain(transform)))
        .containsExactly(new float[] {0.2f, 0.1f, -0.2f, 0.2f}, within(0.003f));
  }

  @Test
  void thePrealignmentCountsButItsRotationAndTheUnitsDoNot() {
    Geometry reference = Geometry.of(20, 20).withSpacing("mm", 1, 2);
    Geometry template = Geometry.of(30, 30).withSpacing("µm", 900, 900);
    Affine prealignment = Affine.rotation(2, 0, 1, 1).then(Affine.scaling(2, 1500));
    DeformationMap transform =
        new DeformationMap(reference, template, prealignment, Velocity.zero(reference));

    assertThat(atCentre(Quantity.jacobian(transform)))
        .containsExactly(new float[] {2.25f}, within(1e-5f));
    assertThat(atCentre(Quantity.strain(transform)))
        .containsExactly(new float[] {0.5f, 0.5f, 0}, within(1e-5f));
  }

  @Test
  void planesAreHandedOnInOrderAndUnchangedWhileLaterOnesAreComputed() {
    Geometry volume = Geometry.of(170, 190, 14);
    Quantity displacement = Quantity.displacement(TestTransforms.bend(volume, volume, 0.2));
    List<float[]> handedOn = new ArrayList<>();

    Parallel.call(
        4,
        () -> false,
        () -> {
          displacement.forEachPlane(plane -> handedOn.add(plane.clone()));
          return handedOn;
        });

    assertThat(handedOn).hasSize(3 * 14);
    float[][] alone = new float[3][170 * 190];
    for (int z = 0; z < 14; z++) {
      displacement.plane(z, alone);
      assertThat(handedOn.subList(3 * z, 3 * z + 3)).containsExactly(alone);
    }
  }

  @Test
  void theVelocityIsGivenAlongTheWorldsAxes() {
    Geometry turned = Geometry.of(20, 20).withSpacing("mm", 2, 2).withDirection(0, -1, 1, 0);

    Quantity velocity = Quantity.velocity(TestTransforms.drift(turned, 3, 1));

    assertThat(velocity.names()).containsExactly("x", "y");
    assertThat(atCentre(velocity)).containsExactly(new float[] {-1, 3}, within(1e-5f));
  }

  @Property(seed = "2")
  void stretchesAreFoundWhateverTheRotations(
      @ForAll @Size(3) List<@DoubleRange(min = 0.2, max = 4) Double> factors,
      @ForAll @Size(3) List<@DoubleRange(min = -3, max = 3) Double> angles) {
    double[] stretches = factors.stream().mapToDouble(Double::doubleValue).toArray();
    Affine map =
        Affine.rotation(3, 0, 1, angles.get(0))
            .then(Affine.rotation(3, 1, 2, angles.get(1)))
            .then(Affine.diagonal(stretches, new double[3]))
            .then(Affine.rotation(3, 0, 2, angles.get(2)));

    double[] found = Stretches.of(map);

    double[] sorted = Arrays.stream(stretches).sorted().toArray();
    assertThat(found).containsExactly(new double[] {sorted[2], sorted[1], sorted[0]}, within(1e-5));
  }

  private static float[] atCentre(Quantity quantity) {
    int[] size = quantity.geometry().size();
    float[][] plane = quantity.planes()[quantity.geometry().grid().size(2) / 2];
    float[] values = new float[plane.length];
    for (int c = 0; c < values.length; c++) {
      values[c] = plane[c][size[1] / 2 * size[0] + size[0] / 2];
    }
    return values;
  }
}
