package org.diffeoj.workflow.atlas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeanShapeTest {
  private static final Geometry SLICE = Geometry.of(64, 64);

  @ParameterizedTest
  @CsvSource({"32, 32, 32", "8, 32, 16", "32, 16, 8"})
  void everyMemberCountsWhateverItsNodes(int first, int second, int third) {
    MeanShape shape = new MeanShape(SLICE);
    shape.add(shear(first, 4));
    shape.add(shear(second, -3));
    shape.add(shear(third, 5));

    for (int y = 0; y < 64; y += 7) {
      assertThat(shape.transform().applyInverse(30, y)[0])
          .isCloseTo(30 - 2 * wave(y), within(0.02));
    }
  }

  private static DeformationMap shear(int nodesAcross, double amplitude) {
    Lattice nodes = Lattice.of(SLICE.grid()).withSize(new int[] {nodesAcross, nodesAcross});
    float[][] velocity = nodes.grid().newVectorField();
    for (int i = 0; i < velocity[0].length; i++) {
      velocity[0][i] = (float) (amplitude * wave(nodes.position(i)[1]));
    }
    return new DeformationMap(
        SLICE, SLICE, Affine.identity(2), new Velocity(nodes.grid(), nodes.first(), velocity));
  }

  private static double wave(double y) {
    return Math.sin(2 * Math.PI * y / 64);
  }
}
