package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.diffeoj.command.ResultFixtures.picture;
import static org.diffeoj.command.ResultFixtures.save;
import static org.diffeoj.transform.TestTransforms.centre;
import static org.diffeoj.transform.TestTransforms.distance;
import static org.diffeoj.transform.TestTransforms.growth;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.exchange.RoiFiles;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeasureCommandTest {
  private static final Geometry PLANE = Geometry.of(80, 80).withSpacing("µm", 0.5, 0.5);
  private static final Geometry VOLUME = Geometry.of(40, 40, 20).withSpacing("mm", 1, 1, 5);

  @TempDir Path folder;

  @Test
  void eachLabelGetsItsSizesAndStrains() {
    MeasureCommand measure = new MeasureCommand();
    measure.transform = save(growth(VOLUME, 1.2, 1, 0.9), folder.resolve("t.diffeoj"));
    measure.labels = picture(VOLUME, p -> distance(p, centre(VOLUME)) > 6 ? 0 : p[0] < 20 ? 12 : 3);

    measure.run();

    ResultsTable table = measure.regions;
    assertThat(table.getColumn("region")).containsExactly(3, 12);
    assertThat(table.getValue("reference_volume", 0)).isEqualTo(5 * table.getValue("pixels", 0));
    assertThat(table.getValue("template_volume", 0))
        .isCloseTo(1.08 * table.getValue("reference_volume", 0), withinPercentage(0.5));
    assertThat(table.getValue("log_jacobian", 1)).isCloseTo(Math.log(1.08), within(0.005));
    assertThat(table.getValue("strain_1", 1)).isCloseTo(0.2, within(0.005));
    assertThat(table.getValue("strain_3", 1)).isCloseTo(-0.1, within(0.005));
    assertThat(table.getValue("max_shear", 1)).isCloseTo(0.15, within(0.005));
    assertThat(table.getStringValue("unit", 1)).isEqualTo("mm");
  }

  @Test
  void theJacobianSaysWhichWayIsGrowthAndIsWhiteAtOne() {
    MeasureCommand measure = new MeasureCommand();
    measure.transform = save(growth(PLANE, 1.2, 1.2), folder.resolve("t.diffeoj"));

    measure.run();

    ImagePlus jacobian = measure.jacobian;
    assertThat(jacobian.getTitle()).contains("above 1 = template larger");
    assertThat(jacobian.getProcessor().getf(40, 40)).isCloseTo(1.44f, within(0.01f));
    assertThat(jacobian.getDisplayRangeMin() + jacobian.getDisplayRangeMax()).isEqualTo(2);
    assertThat(new Color(jacobian.getLuts()[0].getRGB(128)).getBlue()).isGreaterThan(250);
    assertThat(Images.geometry(measure.strain)).isEqualTo(PLANE);
  }

  @Test
  void writesTheMapsAndARowPerRoi() throws IOException {
    Roi patch = new Roi(44, 39, 4, 2);
    patch.setName("=patch");
    MeasureCommand measure = new MeasureCommand();
    measure.transform = save(growth(PLANE, 1.2, 1), folder.resolve("t.diffeoj"));
    measure.rois = folder.resolve("rois.zip").toFile();
    measure.out = folder.resolve("out").toFile();
    RoiFiles.write(List.of(patch, new Roi(200, 200, 5, 5)), measure.rois.toPath());

    measure.run();

    assertThat(measure.out.list())
        .containsExactlyInAnyOrder(
            "displacement.tif",
            "jacobian.tif",
            "log-jacobian.tif",
            "strain.tif",
            "regions.csv",
            "diffeoj.json");
    assertThat(ImageFiles.open(folder.resolve("out/strain.tif")).getStack().getSliceLabel(3))
        .isEqualTo("max shear");
    List<String> lines = Files.readAllLines(folder.resolve("out/regions.csv"));
    assertThat(lines.get(1)).startsWith("'=patch,8,2.0,");
    assertThat(Double.parseDouble(lines.get(1).split(",", -1)[8]))
        .as("displacement, 3 µm from the centre")
        .isCloseTo(0.6, within(0.01));
    assertThat(lines.get(2)).contains(",0,0.0,0.0,NaN");
  }

  @Test
  void refusesLabelsThatAreNotOnTheReference() {
    MeasureCommand measure = new MeasureCommand();
    measure.transform = save(growth(PLANE, 1.2, 1), folder.resolve("t.diffeoj"));
    measure.labels = picture(Geometry.of(90, 50), p -> 1);

    assertThatThrownBy(measure::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("must lie on the reference");
  }

  @Test
  void refusesBlendedLabelsAndLeavesNothing() {
    MeasureCommand measure = new MeasureCommand();
    measure.transform = save(growth(PLANE, 1.2, 1), folder.resolve("t.diffeoj"));
    measure.labels = picture(PLANE, p -> 1.5);
    measure.out = folder.resolve("out").toFile();

    assertThatThrownBy(measure::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the value 1.5");
    assertThat(measure.out).doesNotExist();
  }
}
