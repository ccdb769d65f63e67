package org.diffeoj.workflow.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

class SlopeLimitTest {
  @Property(tries = 10, seed = "1")
  void theFlowOfAnyLimitedVelocityHasNoFold(@ForAll long seed) {
    Geometry image = Geometry.of(40, 40, 40);
    Grid nodes = new Grid(new int[] {10, 10, 10}, new double[] {4, 4, 4});
    Random random = new Random(seed);
    float[][] v = nodes.newVectorField();
    for (int spike = 0; spike < 20; spike++) {
      v[spike % 3][333 + random.nextInt(4) + 10 * random.nextInt(4) + 100 * random.nextInt(4)] =
          (float) (9 * random.nextGaussian());
    }
    Supplier<Float> least =
        () ->
            new DeformationMap(
                    image, image, Affine.identity(3), new Velocity(nodes, new double[3], v))
                .jacobianRange()
                .min();
    assertThat(least.get()).isNegative();

    SlopeLimit.apply(nodes, v);

    assertThat(least.get()).isGreaterThan(0.1f);
  }
}
