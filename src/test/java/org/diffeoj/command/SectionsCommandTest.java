package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Measurements;
import ij.process.ImageProcessor;
import ij.process.ImageStatistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.SerialSections;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Transform;
import org.diffeoj.workflow.pair.TransformFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SectionsCommandTest {
  private static final Geometry FIELD = Geometry.of(128, 112);
  private static final SerialSections BLOCK = new SerialSections(FIELD, 3);

  @TempDir Path folder;

  @Test
  void sectionsOfDifferentSizesLineUpPastBadOnesWhichAreNamed() throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    for (int i = 0; i < 8; i++) {
      Scene scene = i == 2 ? x -> 0 : BLOCK.cut(i).movedBy(BLOCK.mounting(i));
      TestImages.save(
          Pair.photograph(Geometry.of(128 - 4 * (i % 3), 112 - 2 * i), i == 2 ? 0 : 0.02, i, scene),
          in.resolve("s" + (i + 1) + ".tif"));
    }
    Files.writeString(in.resolve("s6.tif"), "not an image");

    ShellRun run = ShellRun.of("sections", in, "--out", folder);

    assertThat(run.status()).isZero();
    assertThat(run.messages()).hasSize(2);
    assertThat(run.messages().get(0)).contains("Section 3", "blank");
    assertThat(run.messages().get(1)).contains("Section 6", "s6.tif");
    assertThat(ImageFiles.open(folder.resolve("deformed.tif")).getDimensions())
        .containsExactly(128, 112, 1, 8, 1);
    for (int i : new int[] {1, 3, 4, 6, 7}) {
      assertThat(apart(0, i)).as("section %d from the first", i).isLessThan(2.5);
    }
  }

  @Test
  void aTornSectionIsNamedAndBendsNoOther() {
    Scene other = Scene.clouds(1, 5);
    ShellRun run =
        align(
            6,
            i -> {
              Scene whole = BLOCK.cut(0).movedBy(BLOCK.mounting(i));
              return x -> i == 3 && x[0] > 70 ? other.at(x) : whole.at(x);
            });

    assertThat(run.messages()).singleElement().asString().contains("Section 4", "torn");
    assertThat(apart(2, 4)).isLessThan(1);
  }

  @Test
  void aSlantedSpecimenIsNotStraightenedIntoAColumn() {
    Random placing = new Random(1);
    align(
        10,
        i ->
            BLOCK
                .cut(0)
                .movedBy(
                    Warp.of(
                        Affine.translation(
                            2 * i - 9 + placing.nextGaussian(), placing.nextGaussian()))),
        "--model",
        "rigid");

    ImageStack result = ImageFiles.open(folder.resolve("deformed.tif")).getStack();
    double[] centres =
        IntStream.rangeClosed(1, 10)
            .mapToDouble(
                n ->
                    ImageStatistics.getStatistics(
                            tissueOf(result.getProcessor(n)), Measurements.CENTER_OF_MASS, null)
                        .xCenterOfMass)
            .toArray();
    for (int i = 1; i < centres.length; i++) {
      assertThat(centres[i] - centres[i - 1]).isCloseTo(2, within(0.5));
    }
  }

  private static ImageProcessor tissueOf(ImageProcessor section) {
    section.subtract(0.15);
    section.min(0);
    return section;
  }

  private ShellRun align(int count, IntFunction<Scene> sections, String... options) {
    ImageStack stack = new ImageStack(128, 112);
    for (int i = 0; i < count; i++) {
      stack.addSlice(null, sections.apply(i).photograph(FIELD, 0.02, i));
    }
    return ShellRun.of(
        "sections",
        SmallPair.save(new ImagePlus("stack.tif", stack), folder),
        "--out",
        folder,
        List.of(options));
  }

  /** How far apart two sections put the same places of the block, on average. */
  private double apart(int first, int second) {
    TransformFolder found = new TransformFolder(folder);
    Transform one = found.read(first);
    Transform other = found.read(second);
    return Pair.tissue(FIELD, 0, 1).referencePoints().stream()
        .mapToDouble(
            x ->
                Pair.distance(
                    one.apply(BLOCK.mounting(first).apply(x)),
                    other.apply(BLOCK.mounting(second).apply(x))))
        .average()
        .orElseThrow();
  }
}
