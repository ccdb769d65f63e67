package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.grid.Fields;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.io.exchange.RoiFiles;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.io.table.Table;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.options.ImageJHost;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Brain;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.review.Project;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocateCommandTest {
  private static final Geometry VOLUME = Geometry.of(56, 64, 52).withSpacing("mm", 1, 1, 1);
  private static final Geometry SLIDE = Geometry.of(100, 90).withSpacing("µm", 750, 750);
  private static final Warp SHAPE = Warp.bending(VOLUME, 3, 1);
  private static final Scene BRAIN = new Brain(VOLUME, 4).movedBy(SHAPE);
  private static final Scene LABELS = new Brain(VOLUME, 4).labels().movedBy(SHAPE);

  @TempDir static Path inputs;
  @TempDir Path folder;

  @BeforeAll
  static void saveTheVolume() {
    TestImages.save(
        TestImages.fields("", VOLUME, new float[][] {BRAIN.photograph(VOLUME, 0.02, 1)}),
        inputs.resolve("volume.tif"));
    TestImages.save(
        TestImages.fields("", VOLUME, new float[][] {LABELS.draw(VOLUME)}),
        inputs.resolve("labels.tif"));
  }

  @Test
  void oneTiltedSectionFindsItsPlaneAndItsRegions() throws IOException {
    UnaryOperator<double[]> cut = cut(0, 7, 130, false);
    assertThat(locate(save("a.tif", cut, x -> true)).messages()).isEmpty();

    assertThat(errors(List.of(cut))[0]).isLessThan(0.7);
    float[] truth = ((Scene) x -> LABELS.at(cut.apply(x))).draw(SLIDE);
    float[] found =
        (float[]) ImageFiles.open(folder.resolve("out/labels.tif")).getProcessor().getPixels();
    assertThat(IntStream.range(0, truth.length).filter(i -> truth[i] != found[i]).count())
        .isLessThan(truth.length / 25);
    assertThat(RoiFiles.read(folder.resolve("out/regions-0001.zip")))
        .isNotEmpty()
        .allSatisfy(
            roi ->
                assertThat(roi.getContainedPoints())
                    .hasSize(
                        (int)
                            IntStream.range(0, found.length)
                                .filter(i -> found[i] == Float.parseFloat(roi.getName()))
                                .count()));
    assertThat(folder.resolve("out/regions-0001.geojson"))
        .content()
        .startsWith("{\"type\":\"FeatureCollection\"")
        .contains("MultiPolygon");
  }

  /**
   * The third is face down, the fourth is half a section, the sixth is blank, and one is missing
   * before the fifth.
   */
  @Test
  void aSeriesPlacesItsOddSectionsOrNamesThem() throws IOException {
    double[] depths = {-14, -10, -6, -2, 6, 10, 14};
    List<UnaryOperator<double[]>> cuts =
        IntStream.range(0, depths.length).mapToObj(i -> cut(2, depths[i], 50 * i, i == 2)).toList();
    Files.createDirectory(folder.resolve("in"));
    for (int i = 0; i < depths.length; i++) {
      int index = i;
      save("in/" + i + ".tif", cuts.get(i), x -> index != 5 && (index != 3 || x[0] < 37_000));
    }

    ShellRun run = locate(folder.resolve("in"), "--plane", "xy", "--spacing", 4000);

    assertThat(run.err()).contains("2.tif: ", "face down", "5.tif: It matches no plane");
    double[] errors = errors(cuts);
    assertThat(IntStream.range(0, errors.length).filter(i -> !(errors[i] < 1))).containsExactly(5);

    ShellRun.of(
        "measure",
        folder.resolve("out"),
        "--points",
        Files.writeString(
            folder.resolve("cells.csv"), "x (px),y (px),frame\n42,40,1\n42,40,2\n1,1,2\n"),
        "--out",
        folder.resolve("sums"));
    Table sums = Table.read(folder.resolve("sums/regions.csv"), "points");
    double area =
        IntStream.of(0, 1, 2, 3, 4, 6)
                .mapToDouble(
                    i ->
                        Fields.mean(
                            ((Scene) x -> Math.signum(LABELS.at(cuts.get(i).apply(x))))
                                .draw(SLIDE)))
                .sum()
            * 9000
            * 750
            * 750;
    assertThat(Arrays.stream(sums.numbers(sums.keys().indexOf("points"))).sum()).isEqualTo(2);
    assertThat(Arrays.stream(sums.numbers(sums.keys().indexOf("area"))).sum())
        .isCloseTo(area, within(0.04 * area));
  }

  @Test
  void aPlaneIsMovedByHand() throws IOException {
    UnaryOperator<double[]> cut = cut(2, 6, 40, false);
    Path out = folder.resolve("out");
    locate(save("a.tif", cut, x -> true), "--plane", "xy");
    List<Double> found = Project.open(out, new ImageJHost()).review(0).subject().plane();
    ShellRun.of(
        "review",
        out,
        "--corrections",
        "1 plane=" + (found.get(0) - 2) + "," + found.get(1) + "," + found.get(2));
    assertThat(errors(List.of(cut))[0]).isBetween(1.5, 3.0);
    assertThat(Project.open(out, new ImageJHost()).review(0).subject().plane().get(0))
        .isCloseTo(found.get(0) - 2, within(0.01));
  }

  @Test
  void aSectionOfARodFitsAtManyDepthsAndSaysSo() {
    Scene slice = x -> BRAIN.at(new double[] {x[0], x[1], 26});
    Path rod = folder.resolve("rod.tif");
    TestImages.save(
        TestImages.fields("", VOLUME, new float[][] {slice.photograph(VOLUME, 0.02, 1)}), rod);
    Path section =
        save("a.tif", x -> new double[] {x[0] / 1000 - 9, x[1] / 1000 - 2, 26}, x -> true);

    assertThat(
            ShellRun.of("locate", section, rod, "--plane", "xy", "--out", folder.resolve("out"))
                .err())
        .contains("fits about as well at the xy depth");
  }

  /** From the slide to the volume, under a tilt of 16°. */
  private static UnaryOperator<double[]> cut(
      int axis, double depth, double degrees, boolean mirrored) {
    Warp bend = Warp.bending(SLIDE, 700, (long) degrees).turned(degrees, SLIDE, SLIDE);
    Affine place =
        Affine.rotation(3, axis, 1, 0.28).then(Affine.translation(Placement.centre(VOLUME)));
    return x -> {
      double[] flat =
          Affine.translation(Placement.centre(SLIDE))
              .inverse()
              .then(Affine.scaling(2, 1e-3))
              .apply(bend.apply(x));
      double u = mirrored ? -flat[0] : flat[0];
      return axis == 0 ? place.apply(depth, u, flat[1]) : place.apply(u, flat[1], depth);
    };
  }

  private Path save(String name, UnaryOperator<double[]> cut, Predicate<double[]> kept) {
    Scene stain = x -> kept.test(x) ? Math.exp(-2 * BRAIN.at(cut.apply(x))) : Math.exp(-0.06);
    TestImages.save(
        TestImages.fields("", SLIDE, new float[][] {stain.draw(SLIDE)}), folder.resolve(name));
    return folder.resolve(name);
  }

  private ShellRun locate(Path sections, Object... options) {
    return ShellRun.of(
        "locate",
        sections,
        inputs.resolve("volume.tif"),
        "--labels",
        inputs.resolve("labels.tif"),
        "--out",
        folder.resolve("out"),
        List.of(options));
  }

  /** In voxels, at a point left of each section's middle. */
  private double[] errors(List<UnaryOperator<double[]>> cuts) throws IOException {
    String rows =
        IntStream.rangeClosed(1, cuts.size())
            .mapToObj(frame -> "27000,36000," + frame + "\n")
            .collect(Collectors.joining());
    ShellRun.of(
        "apply",
        folder.resolve("out"),
        Files.writeString(folder.resolve("a.csv"), "x,y,frame\n" + rows),
        "--out",
        folder.resolve("b.csv"));
    List<double[]> found = PointTable.read(folder.resolve("b.csv")).points();
    return IntStream.range(0, cuts.size())
        .mapToDouble(
            i -> Pair.distance(found.get(i), cuts.get(i).apply(new double[] {27000, 36000})))
        .toArray();
  }
}
