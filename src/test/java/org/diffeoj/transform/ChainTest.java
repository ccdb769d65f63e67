package org.diffeoj.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.transform.Interpolation.CUBIC;
import static org.diffeoj.transform.Interpolation.LINEAR;
import static org.diffeoj.transform.TestTransforms.bend;
import static org.diffeoj.transform.TestTransforms.centroid;
import static org.diffeoj.transform.TestTransforms.dot;
import static org.diffeoj.transform.TestTransforms.draw;
import static org.diffeoj.transform.TestTransforms.drift;

import org.diffeoj.InputException;
import org.diffeoj.map.pixels.Pixels;
import org.junit.jupiter.api.Test;

class ChainTest {
  private static final Geometry SMALL = Geometry.of(50, 40);
  private static final Geometry WIDE = Geometry.of(70, 44);

  @Test
  void twoHalfPixelShiftsBlurNothing() {
    Image stripes = draw(SMALL, p -> p[0] % 2);
    Transform half = drift(SMALL, 0.5, 0);

    float[] moved = Pixels.toFloats(Chain.of(half).then(half).apply(stripes, LINEAR, 0), 0);

    assertThat(new float[] {moved[10], moved[11]})
        .containsExactly(new float[] {1, 0}, within(1e-4f));
  }

  @Test
  void pixelsAndPointsPassThroughTheTransformsInOrder() {
    Transform first = bend(WIDE, SMALL, 0.5);
    Transform second = bend(Geometry.of(48, 52), WIDE, -1.2);
    double[] point = {20, 24};
    Chain chain = Chain.of(first).then(second);

    double[] carried = chain.apply(point);

    assertThat(carried).containsExactly(second.apply(first.apply(point)), within(1e-9));
    assertThat(centroid(chain.apply(dot(SMALL, point, 1.5), CUBIC, 0)))
        .containsExactly(carried, within(0.05));
    assertThat(chain.inverse().apply(carried)).containsExactly(point, within(0.02));
  }

  @Test
  void transformsJoinAcrossResolutions() {
    Chain chain = Chain.of(drift(SMALL, 1, 0)).then(drift(Geometry.of(100, 80), 0, 3));

    assertThat(chain.apply(10, 10)).containsExactly(new double[] {22.5, 23.5}, within(1e-4));
  }

  @Test
  void aFinerImageGivesAFinerResult() {
    Transform transform = bend(WIDE, SMALL, 0.4);
    double[] landed = transform.apply(20, 24);

    Image deformed = transform.apply(dot(Geometry.of(150, 120), new double[] {61, 73}, 3));

    assertThat(deformed.geometry().size()).containsExactly(210, 132);
    assertThat(centroid(deformed))
        .containsExactly(new double[] {3 * landed[0] + 1, 3 * landed[1] + 1}, within(0.05));
  }

  @Test
  void anImageThatLostItsCalibrationIsTakenPixelForPixel() {
    Geometry calibrated = SMALL.withSpacing("µm", 0.2, 0.2).withOrigin(5, 5);

    Image deformed = drift(calibrated, 0.4, 0).apply(dot(SMALL, new double[] {20, 20}, 2));

    assertThat(deformed.geometry()).isEqualTo(calibrated);
    assertThat(centroid(deformed)).containsExactly(new double[] {9.4, 9}, within(1e-3));
  }

  @Test
  void anImageStoredFlippedLiesWhereItsOrientationSays() {
    Geometry upright = SMALL.withSpacing("mm", 1, 1);
    Geometry flipped = upright.withDirection(-1, 0, 0, 1).withOrigin(49, 0);

    Image deformed = drift(upright, 2, 0).apply(dot(flipped, new double[] {12, 20}, 2));

    assertThat(centroid(deformed)).containsExactly(new double[] {14, 20}, within(1e-3));
  }

  @Test
  void refusesACropOfEvenOneColumn() {
    Geometry whole = SMALL.withSpacing("µm", 2, 2);
    Image crop = draw(Geometry.of(49, 40).withSpacing("µm", 2, 2), p -> 1);

    assertThatThrownBy(() -> drift(whole, 1, 1).apply(crop))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("49 x 40 pixels", "template of 50 x 40", "uncropped");
  }

  @Test
  void noticesAnImageFromTheOtherEnd() {
    assertThatThrownBy(() -> bend(WIDE, SMALL, 0).apply(draw(WIDE, p -> 1)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("inverse");
  }

  @Test
  void refusesTransformsThatDoNotJoin() {
    Transform transform = bend(WIDE, SMALL, 0);

    assertThatThrownBy(() -> Chain.of(transform).then(transform))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("do not join");
  }
}
