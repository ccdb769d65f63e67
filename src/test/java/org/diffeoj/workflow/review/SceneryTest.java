package org.diffeoj.workflow.review;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.process.ColorProcessor;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Corrections;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.TestTransforms;
import org.junit.jupiter.api.Test;

class SceneryTest {
  private static final Geometry VOLUME = Geometry.of(60, 40, 9).withSpacing("µm", 1, 2, 3);
  private static final int WHITE = 0xFFFFFFFF;

  /** A bright box around the pixel (20, 10, 6), which the template shows 8 µm to the right. */
  private final Scenery scenery = scenery(box(20), box(28), TestTransforms.drift(VOLUME, -8, 0, 0));

  private final DeformationMap shift = TestTransforms.drift(VOLUME, -8, 0, 0);
  private final Viewport port =
      Viewport.of(VOLUME, 300, 200).placing(new double[] {20, 10, 6}, 100, 80, 6).atSlice(6);

  @Test
  void theOverlayIsColouredBeforeAndWhiteAfter() {
    assertThat(colour(Scenery.View.OVERLAY, shift.unregistered(), port, 20)).isEqualTo(0xFFFF00FF);
    assertThat(colour(Scenery.View.OVERLAY, shift.unregistered(), port, 28)).isEqualTo(0xFF00FF00);
    assertThat(colour(Scenery.View.OVERLAY, shift, port, 20)).isEqualTo(WHITE);
    assertThat(colour(Scenery.View.OVERLAY, shift, port.atSlice(2), 20)).isEqualTo(0xFF000000);
  }

  @Test
  void allThreePlanesShowTheBoxWhereItIs() {
    for (Viewport seen : List.of(port.along(1).atSlice(10), port.along(0).atSlice(20))) {
      assertThat(colour(Scenery.View.OVERLAY, shift, seen, 20)).isEqualTo(WHITE);
      assertThat(colour(Scenery.View.OVERLAY, shift, seen.atSlice(32), 20)).isEqualTo(0xFF000000);
    }
  }

  @Test
  void aShiftHasAWhiteJacobian() {
    assertThat(colour(Scenery.View.JACOBIAN, shift, port, 30)).isEqualTo(WHITE);
  }

  @Test
  void zoomingKeepsThePixelUnderTheMouse() {
    assertThat(port.pixelAt(100, 80)).containsExactly(new double[] {20, 10, 6}, within(1e-9));
    assertThat(port.top(new double[] {20, 11, 6})).isCloseTo(92, within(1e-9));
  }

  @Test
  void thereIsRoomForAllOfTheTemplate() {
    Region bounds =
        port.holding(
                new DeformationMap(
                    VOLUME, VOLUME, Affine.translation(8, 0, 0), Velocity.zero(VOLUME)))
            .bounds();
    assertThat(List.of(bounds.min(0), bounds.end(0), bounds.size(1))).containsExactly(-8, 60, 40);
  }

  @Test
  void twoStainsThatMatchAreGrey() {
    Geometry plane = Geometry.of(120, 100);
    Scene clouds = Scene.clouds(1, 6);
    DeformationMap same = DeformationMap.identity(plane);
    int[] dots =
        scenery(
                Pair.image(plane, clouds.draw(plane)),
                Pair.image(plane, ((Scene) x -> Math.exp(6 * clouds.at(x))).draw(plane)),
                same)
            .draw(Scenery.View.OVERLAY, same, Viewport.of(plane, 120, 100))
            .get(0);
    assertThat(
            IntStream.of(dots)
                .map(argb -> Math.abs((argb >> 8 & 0xFF) - (argb & 0xFF)))
                .average()
                .orElseThrow())
        .isLessThan(8);
  }

  @Test
  void aLargeImageIsAveragedFromAfarAndShowsItsOwnColoursFromNear() {
    ColorProcessor stripes = new ColorProcessor(2400, 1200);
    Arrays.setAll((int[]) stripes.getPixels(), i -> i % 2 == 0 ? 0xC80000 : 0x000064);
    Picture picture = Picture.of(Source.of(new ImagePlus("", stripes)), -1, 0, List.of(-1));
    Scenery large =
        new Scenery(new Review("", Subject.of(() -> picture, () -> picture, Settings.defaults())));
    DeformationMap same = DeformationMap.identity(picture.geometry());
    Viewport far = Viewport.of(picture.geometry(), 200, 100);
    assertThat(large.draw(Scenery.View.WIPE, same, far).get(1)).containsOnly(0xFF640032);
    assertThat(large.draw(Scenery.View.WIPE, same, far.zoomed(200)).get(1))
        .containsOnly(0xFFC80000, 0xFF000064);
  }

  private int colour(Scenery.View view, DeformationMap map, Viewport seen, double x) {
    double[] pixel = {x, 10, 6};
    return scenery.draw(view, map, seen)
        .get(0)[seen.dots().indexOf((int) seen.left(pixel), (int) seen.top(pixel), 0)];
  }

  private static Scenery scenery(Image reference, Image template, DeformationMap map) {
    return new Scenery(
        new Review(
            "",
            Subject.of(
                () -> Picture.of(reference), () -> Picture.of(template), Settings.defaults()),
            new Review.Outcome(map, Verdict.GOOD, Double.NaN, "", null),
            Corrections.NONE,
            null));
  }

  private static Image box(double x) {
    Scene box = at -> Math.abs(at[0] - x) < 3 && Math.abs(at[1] - 20) < 7 && at[2] > 13 ? 1 : 0;
    return Pair.image(VOLUME, box.draw(VOLUME));
  }
}
