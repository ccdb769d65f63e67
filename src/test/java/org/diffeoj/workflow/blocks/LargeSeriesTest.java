package org.diffeoj.workflow.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.process.ShortProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.engine.similarity.Correlation;
import org.diffeoj.grid.Region;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.zarr.TestStores;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.transform.TestTransforms;
import org.diffeoj.workflow.pair.TransformFolder;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A blank frame, the reference of a {@link RippledPair}, its template, and the reference again. */
class LargeSeriesTest {
  private static final Region INSIDE = new Region(new int[] {900, 950}, new int[] {250, 120});

  @TempDir static Path shared;
  private static List<Path> frames;

  @TempDir Path folder;

  @BeforeAll
  static void makeTheFrames() throws IOException {
    RippledPair pair = RippledPair.in(shared);
    Path blank =
        TestStores.plane(
            shared.resolve("blank.zarr"),
            new ShortProcessor(RippledPair.WIDTH, RippledPair.HEIGHT),
            512);
    frames = List.of(blank, pair.reference(), pair.template(), pair.reference());
  }

  @Test
  void stepsAreChainedWithTheirFineDetail() throws IOException {
    ShellRun run = series("--reference", "previous");

    assertThat(run.messages()).singleElement().asString().contains("Frame 1: blank");
    assertThat(statuses()).containsExactly("blank", "reference", "registered", "registered");
    assertThat(meanMiss(2, RippledPair::warp)).isLessThan(0.12);
    assertThat(meanMiss(3, (x, y) -> new double[] {x, y})).isLessThan(0.2);

    // The mean leaves the blank frame out, and another movie goes the same way.
    float[] mean = read(out().resolve("mean.ome.zarr"), 0);
    float[][] deformed = new float[4][];
    Arrays.setAll(deformed, t -> read(out().resolve("deformed.ome.zarr"), t));
    for (int i = 0; i < mean.length; i++) {
      assertThat(mean[i])
          .isCloseTo((deformed[1][i] + deformed[2][i] + deformed[3][i]) / 3, within(0.51f));
    }
    Path back = folder.resolve("back.ome.zarr");
    ShellRun.of("apply", out(), out().resolve("deformed.ome.zarr"), "--inverse", "--out", back);
    assertThat(Correlation.of(read(back, 2), read(frames.get(2), 0)).coefficient())
        .isGreaterThan(0.99);
  }

  @Test
  void theMeanLiesWhereTheMiddleFrameDoes() throws IOException {
    series("--reference", "mean", "--reduction", 2);

    assertThat(statuses()).containsExactly("blank", "registered", "registered", "registered");
    assertThat(meanMiss(2, (x, y) -> new double[] {x, y})).isLessThan(0.2);
    assertThat(
            Correlation.of(read(out().resolve("mean.ome.zarr"), 0), read(frames.get(2), 0))
                .coefficient())
        .isGreaterThan(0.97);
  }

  @Test
  void aBlankFrameIsNoReference() throws IOException {
    assertThat(series("--reference", 1).messages())
        .singleElement()
        .asString()
        .contains("Frame 1 is blank");

    series("--model", "translation", "--canvas", "union");

    assertThat(statuses()).startsWith("blank", "reference").endsWith("registered");
    assertThat(ImageFiles.source(out().resolve("mean.ome.zarr")).layout().geometry())
        .isEqualTo(ImageFiles.source(out().resolve("deformed.ome.zarr")).layout().geometry())
        .matches(canvas -> canvas.size()[0] > RippledPair.WIDTH);
  }

  private ShellRun series(Object... options) {
    return ShellRun.of("series", frames, List.of(options), "--format", "ome-zarr", "--out", out());
  }

  private Path out() {
    return folder.resolve("out");
  }

  private List<String> statuses() throws IOException {
    return Files.readAllLines(out().resolve("frames.csv")).stream()
        .skip(1)
        .map(row -> row.split(",", -1)[1])
        .toList();
  }

  private double meanMiss(int frame, BiFunction<Double, Double, double[]> truth) {
    DeformationMap map = new TransformFolder(out()).read(frame);
    return IntStream.range(30, RippledPair.WIDTH - 30)
        .mapToDouble(
            x ->
                TestTransforms.distance(
                    map.applyInverse(x, 30 + x * 0.49), truth.apply((double) x, 30 + x * 0.49)))
        .average()
        .orElseThrow();
  }

  private static float[] read(Path store, int frame) {
    return Chunked.of(ImageFiles.source(store), 0).read(INSIDE, frame, 0)[0];
  }
}
