package org.diffeoj.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.transform.TestTransforms.draw;
import static org.diffeoj.transform.TestTransforms.drift;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.quality.ErrorMap;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.register.Verdict;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverviewTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aMatchedPairIsColouredBeforeAndGreyAfter(int dimensions) throws IOException {
    Geometry geometry =
        dimensions == 2 ? Geometry.of(60, 40) : Geometry.of(60, 40, 8).withSpacing("mm", 1, 1, 5);
    Image reference = draw(geometry, p -> Math.abs(p[0] - 40) < 6 ? 1 : 0);
    Image template = draw(geometry, p -> Math.abs(p[0] - 20) < 6 ? 1 : 0);
    DeformationMap transform = dimensions == 2 ? drift(geometry, 20, 0) : drift(geometry, 20, 0, 0);

    BufferedImage picture = overview(reference, template, transform);

    int panel = picture.getWidth() / 4;
    int lastRow = picture.getHeight() - 100;
    assertThat(picture.getRGB(2 * panel / 3, lastRow)).isEqualTo(0xFFFF00FF);
    assertThat(picture.getRGB(panel / 3, lastRow)).isEqualTo(0xFF00FF00);
    assertThat(picture.getRGB(panel + 2 * panel / 3, lastRow)).isEqualTo(0xFFFFFFFF);
    // The error grows from left to right, and so does its panel's red.
    assertThat(picture.getRGB(3 * panel + 5 * panel / 6, lastRow) >> 16 & 0xFF)
        .isGreaterThan(2 * (picture.getRGB(3 * panel + panel / 6, lastRow) >> 16 & 0xFF));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneImageAloneIsInvertedOnlyIfItIsTheOthersNegative(boolean negative) throws IOException {
    // Stripes on white, and the same stripes under a dark frame.
    Geometry geometry = Geometry.of(120, 80);
    Image reference = draw(geometry, p -> stripes(p));
    Image template =
        draw(
            geometry,
            p ->
                Math.abs(p[0] - 60) > 58 || Math.abs(p[1] - 40) > 38
                    ? 0
                    : negative ? 1 - stripes(p) : stripes(p));

    BufferedImage picture = overview(reference, template, DeformationMap.identity(geometry));

    for (int x = 60; x < 340; x += 7) {
      assertThat(picture.getRGB(x, 150) & 0xFF)
          .isCloseTo(picture.getRGB(x, 150) >> 8 & 0xFF, within(8));
    }
  }

  private static double stripes(double[] p) {
    return Math.abs(p[1] - 40) < 25 && Math.abs(p[0] - 60) < 50 && p[0] % 20 < 10 ? 0 : 1;
  }

  @Test
  void evenASingleRowWithoutDataGetsAPicture() throws IOException {
    Image empty = draw(Geometry.of(900, 1), p -> Double.NaN);

    BufferedImage picture = overview(empty, empty, DeformationMap.identity(empty.geometry()));

    assertThat(picture.getHeight()).isLessThan(120);
  }

  private BufferedImage overview(Image reference, Image template, DeformationMap transform)
      throws IOException {
    Path file = folder.resolve("overview.png");
    Lattice pixels = Lattice.of(transform.reference().grid());
    float[] ramp = pixels.grid().newField();
    for (int i = 0; i < ramp.length; i++) {
      ramp[i] = i % pixels.grid().size(0);
    }
    ErrorMap error = ErrorMap.of(new Raster(pixels, ramp, false), ramp);
    Overview.write(reference, template, transform, Verdict.GOOD, 1, error, file);
    return ImageIO.read(file.toFile());
  }
}
