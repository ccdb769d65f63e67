package org.diffeoj.fiji;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import ij.process.FloatPolygon;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.fiji.Macros.Outcome;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.exchange.RoiFiles;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WholeJobMacrosTest {
  private static final Path SAMPLES = Path.of("sample-images");

  @TempDir Path folder;

  @Test
  void anAtlasIsBroughtOntoAVolume() throws IOException {
    run(
        "atlas-onto-volume.ijm",
        "volume-reference.tif",
        "volume-template.tif",
        "volume-template-labels.tif");

    ShellRun.of(
        "compare",
        folder.resolve("labels.tif"),
        SAMPLES.resolve("volume-reference-labels.tif"),
        "--out",
        folder.resolve("dice.csv"));
    assertThat(table("dice.csv").getColumn("dice")).hasSize(10);
    for (double dice : table("dice.csv").getColumn("dice")) {
      assertThat(dice).isGreaterThan(0.8);
    }
    assertThat(table("regions.csv").getColumn("region"))
        .containsExactly(1, 2, 3, 4, 5, 11, 12, 13, 14, 15);
  }

  @Test
  void roisAreCarriedFromOneStainOntoAnother() {
    run("rois-onto-stain.ijm", "tissue-reference.tif", "stain-template.tif", "stain-rois.zip");

    List<Roi> rois = RoiFiles.read(folder.resolve("rois.zip"));
    assertThat(rois)
        .extracting(Roi::getName)
        .containsExactly("gland-oval", "gland-polygon", "gland-distance", "gland-centre");
    FloatPolygon centre = rois.get(3).getFloatPolygon();
    double[] gland =
        new Tissue(Geometry.of(288, 240).withSpacing("µm", 0.5, 0.5), 1).glandNear(70, 90);
    assertThat(new double[] {0.5 * centre.xpoints[0], 0.5 * centre.ypoints[0]})
        .containsExactly(gland, within(0.5));
    assertThat(ImageFiles.open(folder.resolve("overlay.tif")).getNFrames()).isEqualTo(2);
  }

  @Test
  void aMovieIsSteadiedAndMeasured() throws IOException {
    run("steady-movie.ijm", "series.tif");

    double[] brightness = table("regions.csv").getColumn("intensity_mean");
    assertThat(brightness).hasSize(12);
    assertThat(brightness[11] / brightness[0]).isCloseTo(0.53, within(0.05));
  }

  @Test
  void sectionsAreLinedUpAndResliced() throws IOException {
    run("align-sections.ijm", "sections.tif");

    assertThat(table("frames.csv").getColumnAsStrings("status"))
        .hasSize(12)
        .containsOnly("registered");
    assertThat(ImageFiles.open(folder.resolve("resliced.tif")).getHeight()).isEqualTo(12);
  }

  @Test
  void roundsAreMerged() throws IOException {
    run("merge-rounds.ijm", "rounds");

    assertThat(table("summary.csv").getColumnAsStrings("verdict"))
        .containsExactly("good", "good", "good");
    assertThat(ImageFiles.open(folder.resolve("merged.ome.tif")).getStack().getSliceLabel(4))
        .isEqualTo("round-2 DAPI");
  }

  @Test
  void anAtlasIsBuilt() throws IOException {
    run("build-atlas.ijm", "group", "group-labels");

    assertThat(table("summary.csv").getColumnAsStrings("verdict")).hasSize(4).containsOnly("good");
    assertThat(ImageFiles.open(folder.resolve("labels.tif")).getStatistics().max).isEqualTo(15);
  }

  @Test
  void theGroupGoesFromScansToCellsPerRegion() throws IOException {
    run("count-cells.ijm", "group", "group-labels", "group-cells", "group-names.csv");

    ResultsTable study = table("study.csv");
    int checked = 0;
    for (int row = 0; row < study.size(); row++) {
      if (study.getStringValue("name", row).equals("brain")) {
        ImagePlus labels =
            ImageFiles.open(SAMPLES.resolve("group-labels/brain-" + ++checked + ".tif"));
        double area = 4.0 * (96 * 112 - labels.getProcessor().getHistogram()[0]);
        assertThat(study.getValue("template_area", row)).isCloseTo(area, within(0.02 * area));
        assertThat(study.getValue("points", row)).isBetween(143.0, 150.0);
      }
    }
    assertThat(checked).isEqualTo(4);
  }

  @Test
  void sectionsAreLocatedAndMeasured() throws IOException {
    run(
        "locate-sections.ijm",
        "volume-sections.tif",
        "volume-template.tif",
        "volume-template-labels.tif",
        "volume-names.csv");

    assertThat(table("planes.csv").getColumnAsStrings("plane")).containsOnly("xz");
    assertThat(table("planes.csv").getColumn("depth"))
        .containsExactly(new double[] {47, 59, 71, 83, 95}, within(1.0));
    assertThat(table("regions.csv").getStringValue("name", 1)).isEqualTo("left white matter");
    assertThat(table("regions.csv").getValue("intensity_mean", 1))
        .isCloseTo(0.26 * 255, within(15.0));
  }

  @Test
  void theSignalIsMeasuredInEachNamedRegion() throws IOException {
    run(
        "signal-per-region.ijm",
        "volume-reference.tif",
        "volume-template.tif",
        "volume-reference-labels.tif",
        "volume-names.csv");

    ResultsTable regions = table("regions.csv");
    assertThat(regions.getStringValue("name", 1)).isEqualTo("left white matter");
    assertThat(regions.getValue("intensity_mean", 1)).isCloseTo(0.87 * 255, within(10.0));
  }

  @Test
  void aHeadlessMacroReadsMeasuresAndScoresFromTheResults() {
    Outcome outcome =
        Macros.run(
            """
            newImage("disc", "8-bit black", 40, 30, 1);
            makeOval(10, 5, 20, 20);
            run("Add...", "value=9");
            run("Select None");
            run("DiffeoJ Register", "reference=disc template=disc");
            run("DiffeoJ Measure", "labels=disc");
            print(getResult("region", 0), d2s(getResult("jacobian", 0), 2));
            selectImage("strain (above 0 = template longer)");
            run("DiffeoJ Compare", "labels_a=disc labels_b=[disc deformed]");
            print(getResult("dice", 0));
            """);

    assertThat(outcome.log()).containsSubsequence("9 1.00", "1");
  }

  @Test
  void withoutARoiManagerTheMacroStopsWithOneLine() {
    Outcome outcome =
        Macros.run(
            """
            newImage("ramp", "8-bit ramp", 40, 30, 1);
            run("DiffeoJ Register", "reference=ramp template=ramp");
            run("DiffeoJ Apply", "roi_manager");
            """);

    assertThat(outcome.finished()).isFalse();
    assertThat(outcome.log()).anyMatch(line -> line.contains("ROI Manager is closed or empty"));
  }

  private void run(String macro, String... samples) {
    StringJoiner argument = new StringJoiner("|");
    for (String sample : samples) {
      argument.add(Macros.path(SAMPLES.resolve(sample)));
    }
    Outcome outcome =
        Macros.runFile(Path.of("macros", macro), argument.add(Macros.path(folder)).toString());
    assertThat(outcome.finished()).as("%s", outcome.log()).isTrue();
  }

  private ResultsTable table(String name) throws IOException {
    return ResultsTable.open(folder.resolve(name).toString());
  }
}
