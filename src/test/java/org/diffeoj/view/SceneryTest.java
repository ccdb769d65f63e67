package org.diffeoj.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.TestTransforms;
import org.diffeoj.transform.Transform;
import org.junit.jupiter.api.Test;

class SceneryTest {
  private static final Geometry VOLUME = Geometry.of(60, 40, 9).withSpacing("µm", 1, 2, 3);

  /** A bright box around the pixel (20, 10, 6), which the template shows 8 µm to the right. */
  private final Scenery scenery = new Scenery(box(20), box(28));

  private final Transform shift = TestTransforms.drift(VOLUME, -8, 0, 0);
  private final Viewport port =
      Viewport.of(VOLUME, 300, 200).placing(new double[] {20, 10}, 100, 80, 6).atSlice(6);

  @Test
  void theOverlayIsColouredBeforeAndWhiteAfter() {
    assertThat(colour(Scenery.View.BEFORE, port, 20)).isEqualTo(Colours.MAGENTA);
    assertThat(colour(Scenery.View.BEFORE, port, 28)).isEqualTo(Colours.GREEN);
    assertThat(colour(Scenery.View.AFTER, port, 20)).isEqualTo(0xFFFFFF);
    assertThat(colour(Scenery.View.AFTER, port.atSlice(2), 20)).isZero();
  }

  @Test
  void aShiftHasAWhiteJacobian() {
    assertThat(colour(Scenery.View.JACOBIAN, port, 30)).isEqualTo(0xFFFFFF);
  }

  @Test
  void zoomingKeepsThePixelUnderTheMouse() {
    assertThat(port.pixelAt(100, 80)).containsExactly(new double[] {20, 10, 6}, within(1e-9));
    assertThat(port.top(new double[] {20, 11})).isCloseTo(92, within(1e-9));
  }

  private int colour(Scenery.View view, Viewport seen, double x) {
    double[] pixel = {x, 10};
    return scenery.draw(view, shift, null, seen)
        .get(0)[seen.dots().indexOf((int) seen.left(pixel), (int) seen.top(pixel), 0)];
  }

  private static Image box(double x) {
    Scene box = at -> Math.abs(at[0] - x) < 3 && Math.abs(at[1] - 20) < 7 && at[2] > 13 ? 1 : 0;
    return Pair.image(VOLUME, box.draw(VOLUME));
  }
}
