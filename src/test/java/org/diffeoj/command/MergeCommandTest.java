package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MergeCommandTest {
  private static final Geometry FIELD = Geometry.of(112, 96).withSpacing("µm", 0.5, 0.5);
  private static final Scene NUCLEI = new Tissue(FIELD, 1);
  private static final Scene MARKER = Scene.clouds(2, 8);

  @TempDir Path folder;

  @Test
  void roundsMeetOnTheNamedChannelWhereverItStandsAndABadOneCostsNothing() throws IOException {
    Warp warp = Warp.bending(FIELD, 1, 1).turned(10, FIELD, FIELD);
    Path first = round("a.tif", List.of("DAPI", "CD8 <α>"), NUCLEI, Scene.clouds(1, 8));
    Path broken = Files.writeString(folder.resolve("b.tif"), "not an image");
    Path unnamed = round("c.tif", List.of("Hoechst", "CD4"), NUCLEI, MARKER);
    Path last =
        round("d.tif", List.of("Ki67", "dapi 405"), MARKER.movedBy(warp), NUCLEI.movedBy(warp));

    ShellRun run =
        ShellRun.of("merge", first, broken, unnamed, last, "--channel", "DAPI", "--out", folder);

    assertThat(run.status()).isZero();
    assertThat(run.messages()).hasSize(2);
    assertThat(run.messages().get(1)).contains("c.tif", "no channel named DAPI", "Hoechst");
    assertThat(
            ResultsTable.open(folder.resolve("summary.csv").toString())
                .getColumnAsStrings("verdict"))
        .containsExactly("good", "failed", "failed", "good");
    ImagePlus merged = ImageFiles.open(folder.resolve("merged.ome.tif"));
    assertThat(merged.getStack().getSliceLabels())
        .startsWith("a DAPI", "a CD8 <α>", "d Ki67", "d dapi 405");
    assertThat(merged.getCalibration().pixelWidth).isEqualTo(0.5);
    assertThat(TestImages.values(merged, 1))
        .isEqualTo(TestImages.values(ImageFiles.open(first), 1));
    for (int x = 30; x < 80; x += 7) {
      assertThat((double) merged.getStack().getProcessor(3).getf(x, 48))
          .isCloseTo(MARKER.at(new double[] {x / 2.0, 24}), within(0.04));
    }
  }

  @Test
  void oneRoundIsRefused() {
    ShellRun run = ShellRun.of("merge", round("a.tif", List.of("DAPI"), NUCLEI), "--out", folder);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.messages()).singleElement().asString().contains("at least two");
  }

  private Path round(String file, List<String> names, Scene... channels) {
    return TestImages.save(
        Pair.photograph(FIELD, 0.01, file.hashCode(), channels),
        folder.resolve(file),
        names.toArray(String[]::new));
  }
}
