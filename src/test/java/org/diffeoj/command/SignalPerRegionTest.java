package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.measure.ResultsTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.TestImages;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignalPerRegionTest {
  private static final Geometry ATLAS = Geometry.of(20, 10);
  private static final Geometry SPECIMEN = Geometry.of(40, 10);

  @TempDir Path folder;

  @Test
  void eachNamedRegionHasTheSizeAndTheSignalThatItHasInTheSpecimen() throws IOException {
    ShellRun run = measure("Name;ID\nleft;1\nright;2\nabsent;7\n");

    ResultsTable regions = ResultsTable.open(folder.resolve("regions.csv").toString());
    assertThat(run.messages()).isEmpty();
    assertThat(regions.getColumnAsStrings("name")).containsExactly("left", "right", "absent");
    assertThat(regions.getColumn("template_area"))
        .containsExactly(new double[] {100, 300, 0}, within(1e-3));
    assertThat(regions.getColumn("intensity_sum"))
        .containsExactly(new double[] {300, 2400, 0}, within(1e-2));
    assertThat(regions.getValue("intensity_mean", 1)).isCloseTo(8, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,name/1,a/1,b|second name",
        "id,name/x,a|whole number",
        "key,name/1,a|no column of labels"
      })
  void aDoubtfulTableOfNamesIsRefused(String lines, String cause) throws IOException {
    assertThat(measure(lines.replace('/', '\n')).messages())
        .singleElement()
        .asString()
        .contains(cause);
  }

  /** The specimen is twice as wide as the atlas. */
  private ShellRun measure(String names) throws IOException {
    Path transform = folder.resolve("transform.diffeoj");
    new DeformationMap(
            ATLAS,
            SPECIMEN,
            Affine.diagonal(new double[] {2, 1}, new double[] {0.5, 0}),
            Velocity.zero(ATLAS))
        .save(transform);
    return ShellRun.of(
        "measure",
        transform,
        "--table-only",
        "--out",
        folder,
        "--labels",
        draw("labels.tif", ATLAS, x -> x[0] < 5 ? 1 : 2),
        "--intensity",
        draw("signal.tif", SPECIMEN, x -> x[0] < 10 ? 3 : 8),
        "--names",
        Files.writeString(folder.resolve("names.csv"), names));
  }

  private Path draw(String name, Geometry geometry, Scene scene) {
    return TestImages.save(Pair.image(geometry, scene.draw(geometry)), folder.resolve(name));
  }
}
