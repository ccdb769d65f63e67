package org.diffeoj.workflow.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.gui.Roi;
import ij.process.ImageProcessor;
import ij.process.ShortProcessor;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.diffeoj.cli.Shell;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.engine.similarity.Correlation;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Region;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.Jvm;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.zarr.TestStores;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.tools.samples.Pair;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlocksTest {
  @TempDir static Path shared;
  private static RippledPair pair;
  private static Path result;
  private static ShellRun run;

  @TempDir Path folder;

  @BeforeAll
  static void register() throws IOException {
    pair = RippledPair.in(shared);
    result = shared.resolve("result");
    run =
        ShellRun.of("register", pair.reference(), pair.template(), "--out", result, "--threads", 2);
  }

  @Test
  void theRippleIsFoundAcrossTheBordersOfBlocks() {
    DeformationMap transform = TransformFile.read(result.resolve("transform.diffeoj"));

    double[] misses =
        IntStream.range(30, RippledPair.WIDTH - 30)
            .mapToDouble(
                x ->
                    Pair.distance(
                        transform.applyInverse(x, 30 + x * 0.49),
                        RippledPair.warp(x, 30 + x * 0.49)))
            .toArray();

    assertThat(run.messages()).isEmpty();
    assertThat(run.err()).contains("verdict good", " left");
    assertThat(transform.details())
        .singleElement()
        .satisfies(detail -> assertThat(detail.stored()).hasSize(6));
    assertThat(Arrays.stream(misses).average().orElseThrow()).isLessThan(0.1);
    assertThat(Arrays.stream(misses).max().orElseThrow()).isLessThan(0.35);
    assertThat(transform.apply(transform.applyInverse(700, 550)))
        .containsExactly(new double[] {700, 550}, within(0.02));
  }

  @Test
  void theDeformedStoreShowsTheReferenceAndHasAPyramid() {
    Source deformed = ImageFiles.source(result.resolve("deformed.ome.zarr"));
    Region acrossCells = new Region(new int[] {900, 950}, new int[] {250, 120});

    assertThat(
            Correlation.of(
                    Chunked.of(deformed, 0).read(acrossCells, 0, 0)[0],
                    Chunked.of(ImageFiles.source(pair.reference()), 0).read(acrossCells, 0, 0)[0])
                .coefficient())
        .isGreaterThan(0.99);
    assertThat(Chunked.of(deformed, 1).size()).containsExactly(1050, 550);
    assertThat(
            Chunked.of(deformed, 1)
                .read(new Region(new int[] {600, 300}, new int[] {1, 1}), 0, 0)[0][0])
        .isCloseTo(
            (float)
                Fields.mean(
                    Chunked.of(deformed, 0)
                        .read(new Region(new int[] {1200, 600}, new int[] {2, 2}), 0, 0)[0]),
            within(0.51f));
  }

  @Test
  @Timeout(120)
  void aKilledRunGoesOnToTheSameBitsOnOtherThreads() throws IOException, InterruptedException {
    Object[] words = {
      "register", pair.reference(), pair.template(), "--out", folder, "--threads", 1
    };
    Process process = Jvm.of(Shell.class, words).start();
    while (process.isAlive() && !hasSolvedABlock()) {
      Thread.sleep(20);
    }
    process.destroyForcibly().waitFor();
    assertThat(hasSolvedABlock()).isTrue();
    assertThat(folder.toFile().list()).allMatch(name -> name.startsWith("."));

    assertThat(ShellRun.of(words).status()).isZero();

    assertThat(RippledPair.bits(folder)).isEqualTo(RippledPair.bits(result));
  }

  @Test
  void aDamagedChunkIsNamedAndLeavesNoResult() throws IOException {
    Path broken = folder.resolve("broken.zarr");
    FileUtils.copyDirectory(pair.template().toFile(), broken.toFile());
    Files.write(
        broken.resolve("2.3"), Arrays.copyOf(Files.readAllBytes(broken.resolve("2.3")), 900));

    ShellRun refused =
        ShellRun.of("register", pair.reference(), broken, "--out", folder.resolve("out"));

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.messages())
        .singleElement()
        .asString()
        .contains(broken.resolve("2.3").toString());
    assertThat(folder.resolve("out/deformed.ome.zarr")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"moved.ome.zarr", "moved.ome.tif"})
  void labelsAreCarriedAndStayLabels(String name) throws IOException {
    ShellRun applied =
        ShellRun.of(
            "apply",
            result.resolve("transform.diffeoj"),
            square(),
            "--interpolation",
            "labels",
            "--out",
            folder.resolve(name));

    assertThat(applied.messages()).isEmpty();
    float[] row =
        Chunked.of(ImageFiles.source(folder.resolve(name)), 0)
            .read(new Region(new int[] {0, 500}, new int[] {RippledPair.WIDTH, 1}), 0, 0)[0];
    int first = IntStream.range(0, row.length).filter(x -> row[x] > 0).findFirst().orElseThrow();
    assertThat(row).containsOnly(0, 700);
    assertThat(RippledPair.warp(first, 500)[0]).isCloseTo(900, within(0.8));
  }

  @Test
  void regionsAreMeasured() throws IOException {
    Path table = folder.resolve("regions.csv");

    ShellRun measured =
        ShellRun.of(
            "measure", result.resolve("transform.diffeoj"), "--labels", square(), "--out", folder);

    assertThat(measured.messages()).isEmpty();
    assertThat(Files.readAllLines(table))
        .hasSize(2)
        .last()
        .asString()
        .startsWith("700,")
        .contains(",60000");
    assertThat(
            Chunked.of(ImageFiles.source(folder.resolve("displacement.ome.zarr")), 0)
                .read(new Region(new int[] {1500, 1030}, new int[] {1, 1}), 0, 0)[0][0])
        .isCloseTo((float) RippledPair.warp(1500, 1030)[0] - 1500, within(0.3f));
  }

  @Test
  void roundsAreMerged() {
    ShellRun merged = ShellRun.of("merge", pair.reference(), pair.template(), "--out", folder);

    assertThat(merged.messages()).isEmpty();
    float[][] both =
        Chunked.of(ImageFiles.source(folder.resolve("merged.ome.tif")), 0)
            .read(new Region(new int[] {900, 500}, new int[] {200, 200}), 0, 0, 1);
    assertThat(Correlation.of(both[0], both[1]).coefficient()).isGreaterThan(0.99);
  }

  private Path square() throws IOException {
    ImageProcessor labels = new ShortProcessor(RippledPair.WIDTH, RippledPair.HEIGHT);
    labels.setValue(700);
    labels.fill(new Roi(900, 400, 300, 200));
    return TestStores.plane(folder.resolve("labels.zarr"), labels, 256);
  }

  private boolean hasSolvedABlock() {
    return Stream.ofNullable(folder.resolve(".diffeoj-work").toFile().listFiles())
        .flatMap(Arrays::stream)
        .anyMatch(work -> new File(work, "pair-level-0/0/0").exists());
  }
}
