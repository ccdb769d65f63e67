package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.ResultsTable;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.register.Scenes;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The folder of a series, as a transform. */
class SeriesFolderTest {
  private static final Geometry FIELD = Geometry.of(96, 80);
  private static final Scene TISSUE = Scene.clouds(1, 6);
  private static final int FRAMES = 4;

  @TempDir static Path folder;

  /** The tissue is stretched along y by 2% a frame, under a time stamp that stays still. */
  private static Warp motion(int frame) {
    return Warp.of(
        Scenes.centred(
            Affine.diagonal(new double[] {1, 1 + 0.02 * frame}, new double[] {frame, 0}),
            FIELD,
            FIELD));
  }

  @BeforeAll
  static void register() {
    Scene stamp = Scene.clouds(2, 3);
    Scene clear = x -> x[0] < 40 && x[1] < 20 ? 0 : 1;
    Path movie =
        movie(
            "movie.tif",
            t -> x -> clear.at(x) == 0 ? stamp.at(x) : TISSUE.movedBy(motion(t)).at(x));
    Path mask = TestImages.save(Pair.image(FIELD, clear.draw(FIELD)), folder.resolve("mask.tif"));
    assertThat(
            ShellRun.of("series", movie, "--mask", mask, "--model", "affine", "--out", folder)
                .messages())
        .isEmpty();
  }

  @Test
  void theMeanIsTheSteadiedTissue() {
    ImageProcessor mean = ImageFiles.open(folder.resolve("mean.tif")).getProcessor();

    for (int x = 20; x < 80; x += 5) {
      assertThat((double) mean.getf(x, 60))
          .isCloseTo(TISSUE.at(new double[] {x, 60}), within(0.02));
    }
  }

  @Test
  void anotherChannelsMovieIsCarriedAlong() {
    Scene ramp = x -> x[1];
    ShellRun.of(
        "apply",
        folder,
        movie("ramp.tif", t -> ramp.movedBy(motion(t))),
        "--out",
        folder.resolve("carried.tif"));

    ImageStack carried = ImageFiles.open(folder.resolve("carried.tif")).getStack();
    for (int frame = 1; frame <= FRAMES; frame++) {
      assertThat(carried.getProcessor(frame).getf(50, 70)).isCloseTo(70, within(0.2f));
    }
  }

  /** As typed, and as ImageJ and NumPy write a whole number. */
  @ParameterizedTest
  @CsvSource({"1, 4", "1.000, 4.000", "1.000000e+00, 4.000000e+00"})
  void eachPointGoesThroughItsOwnFrame(String first, String fourth) throws IOException {
    double[] moved = motion(3).apply(30, 60);
    Path points =
        Files.writeString(
            folder.resolve("points.csv"),
            "frame,x,y\n" + first + ",30,60\n" + fourth + "," + moved[0] + "," + moved[1] + "\n");

    ShellRun.of("apply", folder, points, "--out", folder.resolve(first + ".csv"));

    assertThat(table(first + ".csv").getColumn("x"))
        .containsExactly(new double[] {30, 30}, within(0.1));
    assertThat(table(first + ".csv").getColumn("y"))
        .containsExactly(new double[] {60, 60}, within(0.1));
  }

  @ParameterizedTest
  @CsvSource({"0, from 1 to 4", "2.5, whole number", "'\"1,000\"', decimals or thousands"})
  void aFrameThatIsNotCertainIsRefused(String frame, String cause) throws IOException {
    Path points =
        Files.writeString(folder.resolve("odd.csv"), "frame,x,y\n2,30,60\n" + frame + ",30,60\n");

    ShellRun run = ShellRun.of("apply", folder, points, "--out", folder.resolve("never.csv"));

    assertThat(run.messages()).singleElement().asString().contains("line 3", cause);
    assertThat(folder.resolve("never.csv")).doesNotExist();
  }

  @Test
  void strainIsMeasuredInEachFrameWithItsRateAndDirection() throws IOException {
    ShellRun.of("measure", folder, "--out", folder);

    ResultsTable regions = table("regions.csv");
    assertThat(regions.getColumn("frame")).containsExactly(1, 2, 3, 4);
    assertThat(regions.getColumn("strain_1"))
        .containsExactly(new double[] {0, 0.02, 0.04, 0.06}, within(0.003));
    assertThat(regions.getValue("strain_rate", 3)).isCloseTo(0.02, within(0.003));
    assertThat(regions.getValue("direction_y", 3)).isGreaterThan(0.99);
  }

  @Test
  void aMovieOfAnotherLengthIsRefused() {
    ShellRun run =
        ShellRun.of("apply", folder, "sample-images/series.tif", "--out", folder.resolve("no.tif"));

    assertThat(run.messages()).singleElement().asString().contains("12 frames", "4 transforms");
  }

  private static Path movie(String name, IntFunction<Scene> frames) {
    ImageStack stack = new ImageStack(96, 80);
    for (int t = 0; t < FRAMES; t++) {
      stack.addSlice(null, frames.apply(t).photograph(FIELD, 0.005, t));
    }
    ImagePlus movie = new ImagePlus(name, stack);
    movie.setDimensions(1, 1, FRAMES);
    return SmallPair.save(movie, folder);
  }

  private static ResultsTable table(String name) throws IOException {
    return ResultsTable.open(folder.resolve(name).toString());
  }
}
