package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.command.ResultFixtures.picture;
import static org.diffeoj.command.ResultFixtures.planes;
import static org.diffeoj.command.ResultFixtures.save;
import static org.diffeoj.command.ResultFixtures.values;
import static org.diffeoj.transform.TestTransforms.bend;
import static org.diffeoj.transform.TestTransforms.drift;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import ij.process.LUT;
import java.awt.Color;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.pair.LatestTransform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ApplyCommandTest {
  private static final Geometry PLANE = Geometry.of(40, 30);
  private static final Geometry VOLUME = Geometry.of(24, 20, 9).withSpacing("µm", 0.5, 0.5, 2.5);

  @TempDir Path folder;

  @Test
  void aCalibratedByteStackStaysOne() {
    ImagePlus stack = noise("8-bit", 24, 20, 1, 9, 1);
    stack.setCalibration(picture(VOLUME, p -> 0).getCalibration());
    ApplyCommand apply = applying(bend(VOLUME, VOLUME, 0.1), stack);

    apply.run();

    assertThat(apply.deformed.getTitle()).isEqualTo("cells deformed");
    assertThat(apply.deformed.getBitDepth()).isEqualTo(8);
    assertThat(apply.deformed.getDimensions()).containsExactly(24, 20, 1, 9, 1);
    assertThat(Images.geometry(apply.deformed)).isEqualTo(VOLUME);
  }

  @Test
  void thirtyChannelsKeepTheirNamesColoursAndOrder() {
    CompositeImage stains = new CompositeImage(noise("16-bit", 40, 30, 30, 1, 1), IJ.COLOR);
    for (int c = 1; c <= 30; c++) {
      stains.getStack().setSliceLabel("CD" + c, c);
      stains.setChannelLut(LUT.createLutFromColor(new Color(8 * c, 0, 200)), c);
    }
    ApplyCommand apply = applying(drift(PLANE, 3, 0), stains);
    apply.out = folder.resolve("out.tif").toFile();

    apply.run();

    ImagePlus result = ImageFiles.open(apply.out.toPath());
    for (int c = 1; c <= 30; c++) {
      assertThat(result.getStack().getSliceLabel(c)).isEqualTo("CD" + c);
      assertThat(result.getLuts()[c - 1].getRed(255)).isEqualTo(8 * c);
      assertThat(result.getStack().getProcessor(c).get(13, 7))
          .isEqualTo(stains.getStack().getProcessor(c).get(10, 7));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"8-bit", "16-bit", "32-bit", "RGB"})
  void virtualAndInMemoryHyperstacksGiveTheSamePixels(String type) {
    ImagePlus hyperstack = noise(type, 24, 20, type.equals("RGB") ? 1 : 2, 9, 3);
    ApplyCommand inMemory = applying(bend(VOLUME, VOLUME, 0.3), hyperstack);
    ApplyCommand streamed = new ApplyCommand();
    streamed.transform = inMemory.transform;
    streamed.input = folder.resolve("in.tif").toFile();
    streamed.out = folder.resolve("out.tif").toFile();
    TestImages.save(hyperstack, streamed.input.toPath());

    inMemory.run();
    streamed.run();

    ImagePlus result = ImageFiles.open(streamed.out.toPath());
    assertThat(result.getDimensions()).isEqualTo(hyperstack.getDimensions());
    assertThat(planes(result))
        .isEqualTo(planes(inMemory.deformed))
        .isNotEqualTo(planes(hyperstack));
  }

  @Test
  void aFlatTransformMovesEverySliceOfAColourStack() {
    ImagePlus stack = noise("RGB", 40, 30, 1, 3, 1);
    ApplyCommand apply = applying(drift(PLANE, 0, -2), stack);

    apply.run();

    for (int z = 1; z <= 3; z++) {
      assertThat(apply.deformed.getStack().getProcessor(z).get(9, 5) & 0xffffff)
          .isEqualTo(stack.getStack().getProcessor(z).get(9, 7) & 0xffffff);
    }
  }

  @Test
  void labelsKeepTheirTypeAndTheirValues() {
    ImagePlus labels = IJ.createImage("atlas", "16-bit black", 40, 30, 1);
    for (int i = 0; i < 40 * 30; i++) {
      labels.getProcessor().set(i, i % 40 < 13 ? 7 : i / 40 < 15 ? 300 : 65535);
    }
    ApplyCommand apply = applying(bend(PLANE, PLANE, 0.4), labels);
    apply.interpolation = "labels";

    apply.run();

    assertThat(apply.deformed.getBitDepth()).isEqualTo(16);
    assertThat(values(apply.deformed, 0)).containsOnly(0, 7, 300, 65535);
  }

  @Test
  void theResolutionFollowsTheInputUnlessToldOtherwise() {
    DeformationMap transform = drift(PLANE.withSpacing("µm", 2, 2), 4, 0);
    ImagePlus fine = picture(Geometry.of(80, 60).withSpacing("µm", 1, 1), p -> p[0]);
    ApplyCommand following = applying(transform, fine);
    ApplyCommand registered = applying(transform, fine);
    registered.resolution = "registered";
    registered.fill = -1.0;

    following.run();
    registered.run();

    assertThat(Images.geometry(following.deformed)).isEqualTo(Images.geometry(fine));
    assertThat(following.deformed.getProcessor().getf(30, 9)).isCloseTo(26, within(1e-3f));
    assertThat(Images.geometry(registered.deformed)).isEqualTo(transform.reference());
    assertThat(registered.deformed.getProcessor().getf(15, 9)).isCloseTo(26.5f, within(1e-3f));
    assertThat(registered.deformed.getProcessor().getf(0, 9)).isEqualTo(-1);
  }

  @Test
  void pointsPassThroughAChainAndKeepTheirOtherColumns() throws IOException {
    ApplyCommand apply = new ApplyCommand();
    apply.transform = save(drift(VOLUME, 1, 0, 0), folder.resolve("a.diffeoj"));
    apply.then = new File[] {save(drift(VOLUME, 0, 2, -3), folder.resolve("b.diffeoj"))};
    apply.inverse = true;
    apply.input =
        Files.writeString(folder.resolve("in.csv"), "cell,x,y,z,kind\n007,5,6,7,\"T, naive\"\n")
            .toFile();
    apply.out = folder.resolve("out.csv").toFile();

    apply.run();

    List<String> lines = Files.readAllLines(apply.out.toPath());
    assertThat(lines.get(0)).isEqualTo("cell,x,y,z,kind");
    assertThat(lines.get(1)).startsWith("007,").endsWith(",\"T, naive\"");
    assertThat(PointTable.read(apply.out.toPath()).points().get(0))
        .containsExactly(new double[] {4, 4, 10}, within(1e-4));
  }

  @Test
  void theLatestResultCarriesTheResultsTable() {
    LatestTransform.set(drift(PLANE, 1.5, -2), "a drift");
    ResultsTable measured = ResultsTable.getResultsTable();
    measured.reset();
    measured.incrementCounter();
    measured.addValue("Label", "nucleus");
    measured.addValue("X", 10.123456);
    measured.addValue("Y", 20);
    measured.addValue("Mean", 0.000123);
    ApplyCommand apply = new ApplyCommand();
    apply.resultsTable = true;

    apply.run();

    assertThat(apply.points.getValue("X", 0)).isCloseTo(11.623456, within(1e-5));
    assertThat(apply.points.getValue("Y", 0)).isCloseTo(18, within(1e-5));
    assertThat(apply.points.getValue("Mean", 0)).isEqualTo(0.000123);
    assertThat(apply.points.getStringValue("Label", 0)).isEqualTo("nucleus");
    assertThat(measured.getValue("Y", 0)).isEqualTo(20);
    measured.reset();
  }

  @Test
  void refusesImageOptionsForPoints() throws IOException {
    ApplyCommand apply = applying(drift(PLANE, 1, 1), null);
    apply.input = Files.writeString(folder.resolve("in.csv"), "x,y\n1,2\n").toFile();
    apply.interpolation = "linear";

    assertThatThrownBy(apply::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not to points");
  }

  @Test
  void refusesToSavePointsUnderAnImagesName() throws IOException {
    ApplyCommand apply = applying(drift(PLANE, 1, 1), null);
    apply.input = Files.writeString(folder.resolve("in.csv"), "x,y\n1,2\n").toFile();
    apply.out = folder.resolve("out.tif").toFile();

    assertThatThrownBy(apply::run).isInstanceOf(InputException.class).hasMessageContaining(".csv");
  }

  @Test
  void refusesASingleSliceForAVolumesTransform() {
    ApplyCommand apply = applying(drift(VOLUME, 1, 1, 1), noise("8-bit", 24, 20, 1, 1, 9));

    assertThatThrownBy(apply::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("is 3D, but 'cells.tif' has one slice");
  }

  @Test
  void neverReplacesItsInput() throws IOException {
    ApplyCommand apply = applying(drift(PLANE, 1, 1), null);
    apply.input = Files.writeString(folder.resolve("in.csv"), "x,y\n1,2\n").toFile();
    apply.out = apply.input;
    apply.overwrite = true;

    assertThatThrownBy(apply::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("also an input");
    assertThat(apply.input).hasContent("x,y\n1,2\n");
  }

  private ApplyCommand applying(DeformationMap transform, ImagePlus image) {
    ApplyCommand apply = new ApplyCommand();
    apply.transform = save(transform, folder.resolve("transform.diffeoj"));
    apply.image = image;
    return apply;
  }

  private static ImagePlus noise(
      String type, int width, int height, int channels, int slices, int frames) {
    ImagePlus image =
        IJ.createImage("cells.tif", type + " black", width, height, channels * slices * frames);
    image.setDimensions(channels, slices, frames);
    Random random = new Random(1);
    for (int n = 1; n <= image.getStackSize(); n++) {
      for (int i = 0; i < width * height; i++) {
        image
            .getStack()
            .getProcessor(n)
            .setf(i, random.nextInt(type.equals("RGB") ? 1 << 24 : 256));
      }
    }
    return image;
  }
}
