package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.roi.RoiCarrier;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.options.Failure;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Brain;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApplyExpectationsTest {
  private static final Geometry SMALL = Geometry.of(23, 17);
  private static final Geometry LARGE = Geometry.of(89, 66);

  @TempDir Path folder;

  @Test
  void likeGivesExactlyThatImagesPixels() {
    Path original = draw("original.tif", LARGE, x -> x[0] + 0.5);

    apply(
        shift(SMALL, 0, 0),
        original,
        "out.tif",
        "--like",
        draw("like.tif", Geometry.of(90, 67), x -> 0));

    assertThat(ImageFiles.open(folder.resolve("out.tif")).getDimensions()).startsWith(90, 67);
  }

  @Test
  void annotationsMoveAndKeepTheirProperties() throws IOException {
    String properties =
        "\"properties\":{\"classification\":{\"name\":\"Tumör <1>\"},\"measurements\":{\"a\":0.10},\"name\":null}";
    Path annotations =
        Files.writeString(
            folder.resolve("a.geojson"),
            "\uFEFF[{\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[10,10],[20,10],[20,20],[10,10]]],\"isEllipse\":true},"
                + properties
                + "}]");
    Path large = draw("large.tif", Geometry.of(46, 34), x -> 0);

    ShellRun run = apply(shift(SMALL, 2, -1), annotations, "out.geojson", "--drawn-on", large);

    assertThat(run.messages()).isEmpty();
    assertThat(Files.readString(folder.resolve("out.geojson")))
        .contains("[[[6.0,12.0],[16.0,12.0],[16.0,22.0],[6.0,12.0]]]}", properties);
  }

  @Test
  void labelsAreNotInterpolatedInSilence() {
    Path transform = shift(LARGE, 0.5, 0);
    Path labels = draw("labels.tif", LARGE, new Brain(LARGE, 1).labels());

    assertThat(apply(transform, labels, "a.tif").messages())
        .singleElement()
        .asString()
        .contains("looks like labels");
    assertThat(apply(transform, labels, "b.tif", "--interpolation", "labels").messages()).isEmpty();
    assertThat(
            apply(transform, draw("ramp.tif", LARGE, x -> Math.rint(x[0] / 6)), "c.tif").messages())
        .isEmpty();
  }

  @Test
  void aBrightSpotGetsNoDarkRing() {
    apply(
        shift(SMALL, 0.5, 0.5),
        draw("spot.tif", SMALL, x -> x[0] == 9 && x[1] == 9 ? 4000.5 : x[0] == 20 ? 0 : 100),
        "out.tif");

    ImageProcessor result = ImageFiles.open(folder.resolve("out.tif")).getProcessor();
    result.setRoi(5, 5, 8, 8);
    assertThat(result.getStats().min).isEqualTo(100);
  }

  @Test
  void theBackgroundFillsWhatLiesOutside() {
    apply(
        shift(SMALL, 5, 0),
        draw("slide.tif", SMALL, x -> Math.hypot(x[0] - 11, x[1] - 8) < 8.5 ? 60 : 240.5),
        "out.tif",
        "--fill",
        "background");

    assertThat(ImageFiles.open(folder.resolve("out.tif")).getProcessor().getf(22, 8))
        .isEqualTo(240.5f);
  }

  @Test
  void imageJsResultsLieAlongTheImagesAxesAndAreasCountFromACorner() throws IOException {
    Path results =
        Files.writeString(folder.resolve("Results.csv"), " ,Area,X,Y\n1,0,4,6\n2,12.5,4,6\n");

    List<double[]> points =
        PointTable.read(results, SMALL.withSpacing("mm", 2, 2).withDirection(-1, 0, 0, -1))
            .points();

    assertThat(points).containsExactly(new double[] {-4, -6}, new double[] {-3, -5});
  }

  @Test
  void thePositionOfAPointCountsChannelsToo() {
    Geometry volume = Geometry.of(8, 8, 6);
    PointRoi points = new PointRoi(new float[] {1, 2}, new float[] {1, 2});
    points.setCounters(new int[] {6 << 8, 7 << 8});

    Roi moved =
        new RoiCarrier(Composition.of(TransformFile.read(shift(volume, 0, 0, 1))).warp(volume), 2)
            .carry(List.of(points))
            .get(0);

    assertThat(IntStream.of(0, 1).map(((PointRoi) moved)::getPointPosition)).containsExactly(4, 5);
  }

  @ParameterizedTest
  @CsvSource({"2000000000, 1, 0", "20, 1e12, 0", "20, 1, 1e30"})
  void anAbsurdTransformIsRefusedAtOnce(int side, double scale, float speed) {
    Velocity velocity = Velocity.zero(Geometry.of(20, 20));
    velocity.components()[0][0] = speed;
    new DeformationMap(Geometry.of(side, side), SMALL, Affine.scaling(2, scale), velocity)
        .save(folder.resolve("t.diffeoj"));

    ShellRun run = ShellRun.of("measure", folder.resolve("t.diffeoj"), "--out", folder);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("absurd");
  }

  @Test
  void tooLittleMemoryIsNoBadInput() {
    assertThat(Failure.of(catchThrowable(() -> FileErrors.requireMemory("a.tif", 1e18))).status())
        .isEqualTo(1);
  }

  private Path shift(Geometry image, double... by) {
    new DeformationMap(image, image, Affine.translation(by), Velocity.zero(image))
        .save(folder.resolve("t.diffeoj"));
    return folder.resolve("t.diffeoj");
  }

  private ShellRun apply(Path transform, Path input, String out, Object... options) {
    return ShellRun.of("apply", transform, input, "--out", folder.resolve(out), List.of(options));
  }

  private Path draw(String name, Geometry geometry, Scene scene) {
    return TestImages.save(Pair.image(geometry, scene.draw(geometry)), folder.resolve(name));
  }
}
