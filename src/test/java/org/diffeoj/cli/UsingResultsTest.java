package org.diffeoj.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.diffeoj.transform.TestTransforms.bend;
import static org.diffeoj.transform.TestTransforms.distance;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.Jvm;
import org.diffeoj.io.TestImages;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.TestTransforms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole jobs in the shell, from a real registration to what is made of it. */
class UsingResultsTest {
  private static final Path SAMPLES = Path.of("sample-images");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"tissue, stain, 0.5", "volume, volume, 2"})
  void applyRepeatsTheDeformedImageAndPointsReturn(
      String reference, String template, double pixel) {
    Path moving = SAMPLES.resolve(template + "-template.tif");
    Path points = SAMPLES.resolve(template + "-template-points.csv");
    Path transform = folder.resolve("transform.diffeoj");
    run("register", SAMPLES.resolve(reference + "-reference.tif"), moving, "--out", folder);

    run("apply", transform, moving, "--out", folder.resolve("again.tif"));
    run("apply", transform, points, "--out", folder.resolve("there.csv"));
    run(
        "apply",
        transform,
        folder.resolve("there.csv"),
        "--inverse",
        "--out",
        folder.resolve("back.csv"));

    assertThat(folder.resolve("again.tif")).hasSameBinaryContentAs(folder.resolve("deformed.tif"));
    assertThat(meanDistance(folder.resolve("back.csv"), points)).isLessThan(0.05 * pixel);
    assertThat(
            meanDistance(
                folder.resolve("there.csv"), SAMPLES.resolve(reference + "-reference-points.csv")))
        .isLessThan(pixel);
  }

  @Test
  void aDiscGrownByAFifthHasThatJacobianAndStrain() throws IOException {
    ResultsTable disc = measureGrownDisc();

    assertThat(disc.getValue("jacobian", 0)).isCloseTo(1.44, withinPercentage(3));
    assertThat(disc.getValue("strain_1", 0)).isCloseTo(0.2, withinPercentage(3));
    assertThat(disc.getValue("strain_2", 0)).isCloseTo(0.2, withinPercentage(3));
  }

  /**
   * Any ripple in the flow parts the larger strain from the smaller, so only their mean is known.
   */
  @Test
  void theFlowAloneFindsTheDiscsGrowthToo() throws IOException {
    ResultsTable disc = measureGrownDisc("--prealignment", "none");

    double stretch = 1 + (disc.getValue("strain_1", 0) + disc.getValue("strain_2", 0)) / 2;
    assertThat(disc.getValue("jacobian", 0)).isCloseTo(1.44, withinPercentage(3));
    assertThat(stretch).isCloseTo(1.2, withinPercentage(1.5));
  }

  @Test
  void exportWritesWhereEachPixelComesFrom() throws IOException {
    Path transform = folder.resolve("t.diffeoj");
    TransformFile.write(TestTransforms.drift(Geometry.of(3, 2), -5, 0), transform);

    run("export", transform, "--format", "bunwarpj", "--out", folder.resolve("raw.txt"));
    run("export", transform, "--format", "itk", "--out", folder.resolve("field.nii"));

    assertThat(
            Arrays.stream(
                    Files.readAllLines(folder.resolve("raw.txt")).get(4).strip().split("\\s+"))
                .map(x -> Math.round(Double.parseDouble(x))))
        .containsExactly(5L, 6L, 7L);
    assertThat(folder.resolve("field.nii")).hasSize(352 + 3 * 2 * 2 * Float.BYTES);
  }

  @Test
  void aVolumeLargerThanTheHeapIsStreamed() throws IOException, InterruptedException {
    Geometry geometry = Geometry.of(160, 160, 320);
    Path volume = folder.resolve("volume.tif");
    try (PlaneWriter writer = ImageFiles.writer(Layout.floats(geometry), volume)) {
      float[] plane = new float[160 * 160];
      for (int z = 0; z < 320; z++) {
        Arrays.fill(plane, z);
        writer.write(plane);
      }
    }
    Geometry small = Geometry.of(16, 16, 32);
    DeformationMap transform = bend(small, small, 0.1);
    TransformFile.write(transform, folder.resolve("t.diffeoj"));

    Process apply =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx24m",
                "-XX:+UseSerialGC",
                "-cp",
                Jvm.leanClassPath(),
                Shell.class.getName(),
                "apply",
                folder.resolve("t.diffeoj").toString(),
                volume.toString(),
                "--interpolation",
                "linear",
                "--out",
                folder.resolve("out.tif").toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log.txt").toFile())
            .start();

    assertThat(apply.waitFor()).as(Files.readString(folder.resolve("log.txt"))).isZero();
    assertThat(Files.size(volume)).isGreaterThan(30_000_000);
    float depth =
        ImageFiles.openVirtual(folder.resolve("out.tif")).getStack().getProcessor(205).getf(44, 74);
    assertThat((double) depth)
        .isCloseTo(10 * transform.applyInverse(3.95, 6.95, 19.95)[2] + 4.5, withinPercentage(0.01));
  }

  private ResultsTable measureGrownDisc(String... options) throws IOException {
    Path labels = draw("labels.tif", p -> distance(p, new double[] {64, 64}) < 26 ? 1 : 0);
    run(
        "register",
        draw("young.tif", p -> disc(p, 1)),
        draw("old.tif", p -> disc(p, 1.2)),
        List.of(options),
        "--out",
        folder);
    run(
        "measure",
        folder.resolve("transform.diffeoj"),
        "--labels",
        labels,
        "--out",
        folder.resolve("measured"));
    return ResultsTable.open(folder.resolve("measured/regions.csv").toString());
  }

  /** A mottled disc of radius 32, enlarged about its centre. */
  private static double disc(double[] position, double factor) {
    double x = (position[0] - 64) / factor;
    double y = (position[1] - 64) / factor;
    double mottle =
        Math.sin(0.31 * x + 0.12 * y)
            + Math.cos(0.35 * y - 0.09 * x)
            + Math.sin(0.17 * x - 0.2 * y + 1);
    return (4 + mottle) / (1 + Math.exp(Math.hypot(x, y) - 32));
  }

  private Path draw(String name, ToDoubleFunction<double[]> formula) {
    Geometry geometry = Geometry.of(128, 128);
    ImagePlus image =
        TestImages.fields(
            name,
            geometry,
            new float[][] {Pixels.toFloats(TestTransforms.draw(geometry, formula), 0)});
    TestImages.save(image, folder.resolve(name));
    return folder.resolve(name);
  }

  private static double meanDistance(Path first, Path second) {
    return Double.parseDouble(
        run("compare", first, second).replaceAll("(?s)Distance: mean ([^,]+),.*", "$1"));
  }

  private static String run(Object... arguments) {
    ShellRun run = ShellRun.of(arguments);
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }
}
