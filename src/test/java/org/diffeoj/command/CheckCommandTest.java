package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.command.ResultFixtures.picture;
import static org.diffeoj.command.ResultFixtures.save;
import static org.diffeoj.transform.TestTransforms.centroid;
import static org.diffeoj.transform.TestTransforms.distance;
import static org.diffeoj.transform.TestTransforms.drift;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.Line;
import java.nio.file.Path;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A disc at x = 20 in the template is moved to x = 40, where the reference has it. */
class CheckCommandTest {
  private static final Geometry PLANE = Geometry.of(64, 48);

  private final CheckCommand check = new CheckCommand();

  @TempDir Path folder;

  @BeforeEach
  void chooseInputs() {
    check.transform = save(drift(PLANE, 20, 0), folder.resolve("t.diffeoj"));
    check.reference = picture(PLANE, p -> distance(p, new double[] {40, 24}) < 6 ? 900 : 100);
    check.template = picture(PLANE, p -> distance(p, new double[] {20, 24}) < 6 ? 5 : 0);
  }

  @Test
  void theOverlayTurnsFromMagentaAndGreenToWhite() {
    ImagePlus overlay = view("overlay");

    assertThat(colour(overlay, 1, 40)).isEqualTo(0xFF00FF);
    assertThat(colour(overlay, 1, 20)).isEqualTo(0x00FF00);
    assertThat(colour(overlay, 2, 40)).isEqualTo(0xFFFFFF);
    assertThat(colour(overlay, 2, 20)).isZero();
  }

  @Test
  void aStainOnWhiteIsShownBrightOnDark() {
    check.template.getProcessor().multiply(-1);

    assertThat(colour(view("overlay"), 2, 40)).isEqualTo(0xFFFFFF);
  }

  @Test
  void theResidualVanishes() {
    ImagePlus residual = view("residual");

    assertThat(residual.getStack().getProcessor(1).getf(40, 24)).isCloseTo(-1, within(1e-3f));
    assertThat(residual.getStack().getProcessor(2).getf(40, 24)).isCloseTo(0, within(1e-3f));
  }

  @Test
  void theGridMovesWithTheTemplate() {
    ImagePlus grid = view("grid");

    assertThat(grid.getProcessor().get(28, 4) & 0xFFFFFF)
        .as("the template's line at x = 8")
        .isEqualTo(0xFFD21E);
    assertThat(grid.getProcessor().get(24, 4) & 0xFFFFFF).isZero();
  }

  @Test
  void theMovieShowsTheDiscOnItsWay() {
    ImagePlus movie = view("movie");

    assertThat(movie.getNFrames()).isEqualTo(11);
    for (int frame : new int[] {0, 5, 10}) {
      assertThat(centroid(Images.frame(movie, frame)))
          .containsExactly(new double[] {20 + 2 * frame, 24}, within(0.01));
    }
  }

  @Test
  void savedArrowsPointTheWayTheDiscMoves() {
    check.out = folder.resolve("out").toFile();

    check.run();

    assertThat(check.out.list())
        .containsExactlyInAnyOrder(
            "overlay.tif", "residual.tif", "grid.tif", "arrows.tif", "movie.tif", "diffeoj.json");
    Line arrow =
        (Line) IJ.openImage(folder.resolve("out/arrows.tif").toString()).getOverlay().get(0);
    assertThat(new double[] {arrow.x2d - arrow.x1d, arrow.y2d - arrow.y1d})
        .containsExactly(new double[] {12, 0}, within(0.01));
  }

  @Test
  void refusesAnImageThatWasNotRegistered() {
    check.reference = picture(Geometry.of(30, 70), p -> 1);

    assertThatThrownBy(check::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the registered reference had 64 x 48");
  }

  private ImagePlus view(String name) {
    check.view = name;
    check.run();
    assertThat(check.pictures).extracting(ImagePlus::getTitle).containsExactly("picture " + name);
    return check.pictures.get(0);
  }

  private static int colour(ImagePlus image, int frame, int x) {
    return image.getStack().getProcessor(frame).get(x, 24) & 0xFFFFFF;
  }
}
