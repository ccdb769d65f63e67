package org.diffeoj.io.bioformats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Source;
import org.diffeoj.map.DeformationMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bio-Formats reads what we write, and we read through it. The property names its jar. */
@EnabledIfSystemProperty(named = "bioformats", matches = ".+")
class BioFormatsIT {
  private static BioFormats bioFormats;

  @TempDir Path folder;

  @BeforeAll
  static void load() {
    bioFormats = BioFormats.in(Path.of(System.getProperty("bioformats")));
  }

  @ParameterizedTest
  @CsvSource({
    "a.tif, 8, 1, 1, 1",
    "a.tif, 16, 2, 3, 4",
    "a.tif, 24, 1, 3, 1",
    "a.ome.tif, 8, 1, 1, 1",
    "a.ome.tif, 16, 2, 3, 4",
    "a.ome.tif, 32, 3, 2, 1",
    "a.ome.tif, 24, 1, 3, 1"
  })
  void itOpensOurTiffs(String name, int bits, int channels, int slices, int frames)
      throws IOException {
    ImagePlus image = calibrated(TestImages.noise(bits, channels, slices, frames));
    Path file = folder.resolve(name);
    TestImages.save(image, file);

    Source read = bioFormats.open(file, file, 0);

    assertAlike(read, image);
    if (channels > 1 && name.contains("ome")) {
      assertThat(read.layout().channelNames()).isEqualTo(Layout.of(image).channelNames());
    }
  }

  @ParameterizedTest
  @CsvSource({"16, 2", "24, 1"})
  void itOpensOurPyramids(int bits, int channels) throws IOException {
    ImagePlus image = calibrated(TestImages.noise(bits, channels, 1, 1).resize(1700, 1300, "none"));
    Path store = folder.resolve("a.zarr");
    Path identity = folder.resolve("t.diffeoj");
    Path file = folder.resolve("a.ome.tif");
    TestImages.save(image, store);
    DeformationMap.identity(Layout.of(image).geometry()).save(identity);
    ShellRun.of("apply", identity, store, "--interpolation", "nearest", "--out", file);
    Source ours = ImageFiles.source(file);

    Source read = bioFormats.open(file, file, 0);

    assertAlike(read, ours.load());
    assertThat(read.levels()).hasSize(2);
    Region half = Region.of(850, 650);
    assertThat(Chunked.of(read, 1).read(half, 0, 1))
        .isDeepEqualTo(Chunked.of(ours, 1).read(half, 0, 1));
  }

  /** Bio-Formats makes up the images of a .fake file from its name. */
  @Test
  void theShellReadsThroughItWhereTheVariableNamesIt() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("a&series=2&sizeX=80&sizeY=60&physicalSizeX=0.25.fake"), "\n");
    String jar = System.getProperty("bioformats");

    assertThat(register(file, "")).contains("BIOFORMATS_JAR");
    assertThat(register(file, "nothing.jar")).contains("which is not Bio-Formats");
    assertThat(register(file + "#3", jar)).contains("has no image 3");
    assertThat(register(file, jar)).contains("holds 2 images", "done");
    assertThat(register(file + "#2", jar)).contains("done").doesNotContain("holds 2 images");

    ImagePlus deformed = ImageFiles.open(folder.resolve("out/deformed.tif"));
    assertThat(deformed.getCalibration().pixelWidth).isEqualTo(0.25);
    // Its corner holds the image's index.
    assertThat(deformed.getProcessor().get(4, 4)).isEqualTo(1);
  }

  private String register(Object image, String jar) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder shell =
        new ProcessBuilder(
            java,
            "-jar",
            "target/DiffeoJ_standalone.jar",
            "register",
            image.toString(),
            image.toString(),
            "--model=translation",
            "--overwrite",
            "--out=" + folder.resolve("out"));
    shell.environment().put(BioFormats.VARIABLE, jar);
    return new String(
        shell.redirectErrorStream(true).start().getInputStream().readAllBytes(), UTF_8);
  }

  private static ImagePlus calibrated(ImagePlus image) {
    image.getCalibration().setUnit("µm");
    image.getCalibration().pixelWidth = 0.5;
    image.getCalibration().pixelHeight = 0.25;
    image.getCalibration().pixelDepth = 2;
    IntStream.range(0, image.getNChannels())
        .forEach(c -> image.getImageStack().setSliceLabel("β" + c, c + 1));
    return image;
  }

  private static void assertAlike(Source read, ImagePlus expected) {
    assertThat(read.load().getDimensions()).isEqualTo(expected.getDimensions());
    assertThat(read.layout().geometry().spacing())
        .isEqualTo(Layout.of(expected).geometry().spacing());
    Layout layout = Layout.of(expected);
    for (int p = 0; p < expected.getStackSize(); p++) {
      assertThat(read.layout().decode(read.plane(p)))
          .isDeepEqualTo(layout.decode(expected.getImageStack().getPixels(p + 1)));
    }
  }
}
