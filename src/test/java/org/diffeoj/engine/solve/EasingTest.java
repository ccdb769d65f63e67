package org.diffeoj.engine.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;

class EasingTest {
  private static final Geometry PLANE = Geometry.of(200, 200);

  @Test
  void aSinkIsEasedAndTheRestStays() {
    DeformationMap squeezed = withSink(4);

    Easing easing = new Easing(squeezed, 0.06);
    DeformationMap eased = new DeformationMap(PLANE, PLANE, Affine.identity(2), easing.velocity());

    assertThat(easing.isLocal()).isTrue();
    assertThat(squeezed.jacobianRange().min()).isLessThan(0.03f);
    assertThat(eased.jacobianRange().min()).isGreaterThan(0.06f);
    assertThat(eased.applyInverse(140, 150))
        .containsExactly(squeezed.applyInverse(140, 150), within(1e-4));
  }

  @Test
  void aWideSqueezeIsLeftToAStifferSolve() {
    assertThat(new Easing(withSink(25), 0.06).isLocal()).isFalse();
  }

  /** A ripple, and around (60, 60) a sink whose Jacobian is e⁻⁴. */
  private static DeformationMap withSink(double radius) {
    float[][] v = new float[2][];
    Arrays.setAll(
        v,
        a ->
            ((Scene)
                    x ->
                        2
                                * (x[a] - 60)
                                * Math.exp(-Math.pow(Math.hypot(x[0] - 60, x[1] - 60) / radius, 2))
                            + 0.1 * Math.sin(Math.PI * x[1 - a] / 5))
                .draw(PLANE));
    return new DeformationMap(
        PLANE, PLANE, Affine.identity(2), new Velocity(PLANE.grid(), new double[2], v));
  }
}
