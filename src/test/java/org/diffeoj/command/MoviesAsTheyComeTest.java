package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.ImageFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MoviesAsTheyComeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void framesOfOnePhotonAPixelAreTracked(long seed) throws IOException {
    Random random = new Random(seed);
    double[] shifts =
        IntStream.range(0, 60)
            .mapToDouble(t -> Math.signum(t) * random.nextGaussian() * 2)
            .toArray();
    List<ImageProcessor> frames =
        DoubleStream.of(shifts)
            .mapToObj(x -> Movies.dimmed(Movies.cells(128, 112, seed, x, 0), 1, random))
            .toList();

    ResultsTable table = series(save(Movies.of("dim.tif", frames)), "--model", "translation");

    assertThat(table.getColumn("shift_x")).containsExactly(shifts, within(0.4));
    // A tracked frame has no steps of its own.
    assertThat(DoubleStream.of(table.getColumn("iterations")).filter(n -> n > 0).count())
        .isLessThan(4);
    assertThat(IntStream.range(1, 60).mapToObj(t -> table.getStringValue("verdict", t)))
        .containsOnly("good");
  }

  @ParameterizedTest
  @CsvSource({"translation, 1", "translation, 2", "rigid, 3", "deformable, 4"})
  void noiseDoesNotLengthenSmallSteps(String model, long seed) throws IOException {
    Random random = new Random(seed);
    List<ImageProcessor> frames =
        IntStream.range(0, 21)
            .mapToObj(t -> Movies.dimmed(Movies.cells(112, 96, seed, 0.15 * t, 0), 30, random))
            .toList();

    ResultsTable table =
        series(save(Movies.of("drift.tif", frames)), "--reference", "previous", "--model", model);

    assertThat(table.getValue("shift_x", 20)).isCloseTo(3, within(0.25));
    assertThat(table.getValue("shift_y", 20)).isCloseTo(0, within(0.25));
  }

  /** Such frames are matched on cells of two pixels, which must not defeat the dither. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aFaintSceneThatHardlyMovesIsNotDrawnAside(long seed) throws IOException {
    Random random = new Random(seed);
    List<ImageProcessor> frames = new ArrayList<>();
    for (int t = 0; t < 9; t++) {
      ImageProcessor frame = Movies.cells(400, 400, seed, 0.05 * t, 0);
      frame.blurGaussian(2);
      frames.add(Movies.dimmed(frame, 2, random));
    }

    ResultsTable table =
        series(
            save(Movies.of("faint.tif", frames)),
            "--reference",
            "previous",
            "--model",
            "translation");

    assertThat(Math.hypot(table.getValue("shift_x", 8) - 0.4, table.getValue("shift_y", 8)))
        .isLessThan(0.17);
  }

  @Test
  void aReferenceThatNoFrameMatchesIsRefused() throws IOException {
    Path movie = save(Movies.of("a.tif", drifting(0, 2)));
    Path blank = save(new ImagePlus("blank.tif", new FloatProcessor(64, 48)));

    ShellRun run =
        ShellRun.of("series", movie, "--reference", blank, "--out", folder.resolve("out"));

    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains("No frame matches the reference");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void severalFilesAreOneMovieAndTheReferenceMayBeAnotherImage() throws IOException {
    Path first = save(Movies.of("a.tif", drifting(0, 2)));
    Path second = save(Movies.of("b.tif", drifting(2, 5)));
    ImageProcessor wider = Movies.cells(64, 48, 1, -3, 0);
    wider.setRoi(0, 0, 60, 48);

    ResultsTable table =
        series(
            first,
            second,
            "--reference",
            save(new ImagePlus("day 1.tif", wider.crop())),
            "--model",
            "translation");

    assertThat(table.getColumn("shift_x"))
        .containsExactly(new double[] {3, 4, 5, 6, 7}, within(0.1));
    assertThat(ImageFiles.open(folder.resolve("out/deformed.tif")).getDimensions())
        .containsExactly(60, 48, 1, 1, 5);
  }

  @Test
  void pagesWithoutASpacingAreFramesInAListAndVolumesInAFolderAndBothAreSaid() throws IOException {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    for (int part = 0; part < 2; part++) {
      ImagePlus pages = Movies.of(part + ".tif", drifting(3 * part, 3 * part + 3));
      pages.setDimensions(1, 3, 1);
      SmallPair.save(pages, parts);
    }

    ShellRun listed =
        ShellRun.of(
            "series", parts.resolve("0.tif"), parts.resolve("1.tif"), "--out", folder.resolve("a"));
    ShellRun whole = ShellRun.of("series", parts, "--out", folder.resolve("b"));

    assertThat(listed.err()).contains("taken for frames");
    assertThat(folder.resolve("a/transform-0006.diffeoj")).exists();
    assertThat(whole.err()).contains("taken for a volume");
    assertThat(folder.resolve("b/transform-0003.diffeoj")).doesNotExist();
  }

  @Test
  void filesThatAreUnlikeAreNamed() {
    Path other = save(new ImagePlus("other.tif", Movies.cells(60, 48, 1)));

    ShellRun run =
        ShellRun.of("series", save(Movies.of("a.tif", drifting(0, 2))), other, "--out", folder);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("other.tif' cannot be joined");
  }

  @Test
  void tablesHaveTimesAndPointsWithoutAFrameGiveTrajectories() throws IOException {
    List<ImageProcessor> frames = new ArrayList<>();
    for (int t = 0; t < 3; t++) {
      ImageProcessor frame = Movies.cells(96, 80, 1);
      frame.setInterpolationMethod(ImageProcessor.BICUBIC);
      frame.scale(1 + 0.03 * t, 1);
      frames.add(frame);
    }
    ImagePlus movie = Movies.of("stretch.tif", frames);
    movie.getCalibration().frameInterval = 2.5;
    movie.getCalibration().setTimeUnit("min");
    Path out = folder.resolve("out");
    Path points = Files.writeString(folder.resolve("cells.csv"), "name,x,y\nedge,78,40\n");

    ResultsTable table = series(save(movie), "--model", "affine");
    ShellRun.of("measure", out, "--out", out);
    ShellRun.of("apply", out, points, "--out", folder.resolve("tracks.csv"));

    assertThat(table.getColumn("time")).containsExactly(0, 2.5, 5);
    assertThat(table.getStringValue("time_unit", 1) + table.getStringValue("unit", 1))
        .isEqualTo("minpixel");
    assertThat(ResultsTable.open(out.resolve("regions.csv").toString()).getValue("strain_rate", 2))
        .isCloseTo(0.03 / 2.5, within(0.001));
    ResultsTable tracks = ResultsTable.open(folder.resolve("tracks.csv").toString());
    assertThat(tracks.getColumn("x")).containsExactly(new double[] {78, 78.9, 79.8}, within(0.15));
    assertThat(tracks.getColumn("time")).containsExactly(0, 2.5, 5);
    assertThat(tracks.getStringValue("name", 2)).isEqualTo("edge");
  }

  private static List<ImageProcessor> drifting(int from, int to) {
    return IntStream.range(from, to).mapToObj(t -> Movies.cells(64, 48, 1, t, 0)).toList();
  }

  private Path save(ImagePlus image) {
    return SmallPair.save(image, folder);
  }

  private ResultsTable series(Object... words) throws IOException {
    ShellRun run = ShellRun.of("series", List.of(words), "--out", folder.resolve("out"));
    assertThat(run.status()).as(run.err()).isZero();
    return ResultsTable.open(folder.resolve("out/frames.csv").toString());
  }
}
