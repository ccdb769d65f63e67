package org.diffeoj.io.raw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RawFormatsTest {
  @TempDir Path folder;

  @Test
  void nrrdIsPlacedByItsDirectionsInItsOwnUnit() throws IOException {
    Files.write(
        folder.resolve("a.raw.gz"), TestImages.gzip(new byte[] {9, 0, 1, -1, -2, 0, 3, 0, 4}));
    Path header =
        Files.writeString(
            folder.resolve("a.nhdr"),
"""
NRRD0005
# A comment: with a colon
type: signed short int
dimension: 3
space: right-anterior-superior
sizes: 2 1 2
space directions: (0,2,0) (0.5, 0, 0) (0,0,3)
space origin: (1,2,3)
space units: "microns" "microns" "microns"
endian: big
encoding: gzip
byte skip: 1
made:=by hand
data file: a.raw.gz
""");

    ImagePlus image = ImageFiles.open(header);

    assertThat(TestImages.values(image, 0)).containsExactly(1, -2, 3, 4);
    assertThat(Images.geometry(image).indexToWorld().apply(1, 1, 1)).containsExactly(-1.5, -4, 6);
    assertThat(Units.factor(Images.geometry(image).unit(), "mm")).isEqualTo(1e-3);
  }

  @Test
  void metaImageListsOneAxisAfterTheOther() throws IOException {
    Files.write(folder.resolve("a.raw"), new byte[] {7, 1, 2, 3, 4});
    Path header =
        Files.writeString(
            folder.resolve("a.mhd"),
            "NDims = 2\r\nDimSize = 2 1\r\nTransformMatrix = 0 1 -1 0\r\nElementSpacing = 2 3\r\nOffset = 10 20\r\nHeaderSize = -1\r\nElementNumberOfChannels = 2\r\nElementType = MET_UCHAR\r\nElementDataFile = a.raw\r\n");

    ImagePlus image = ImageFiles.open(header);

    assertThat(TestImages.values(image, 1)).containsExactly(2, 4);
    assertThat(Images.geometry(image).indexToWorld().apply(1, 1)).containsExactly(7, 22);
  }

  @ParameterizedTest
  @CsvSource({
    "a.nrrd, 8, 2, 2",
    "a.nrrd, 24, 1, 1",
    "a.nrrd, 32, 1, 3",
    "a.mha, 16, 2, 1",
    "a.mha, 24, 1, 1"
  })
  void whatIsWrittenIsReadBack(String name, int bitDepth, int channels, int frames) {
    Geometry oblique =
        Geometry.of(13, 7, 3)
            .withSpacing("mm", 0.5, 1, 2)
            .withOrigin(1, -2, 4)
            .withDirection(0, 1, 0, -1, 0, 0, 0, 0, 1);
    ImagePlus noise = TestImages.noise(bitDepth, channels, 3, frames);
    TestImages.save(
        Layout.of(noise).on(oblique).wrap("a", List.of(TestImages.planes(noise))),
        folder.resolve(name));

    ImagePlus read = ImageFiles.open(folder.resolve(name));

    assertThat(read.getDimensions()).isEqualTo(noise.getDimensions());
    assertThat(TestImages.planes(read)).isEqualTo(TestImages.planes(noise));
    assertThat(Images.geometry(read)).isEqualTo(oblique);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"encoding: ascii", "line skip: 2", "type: block", "data file: s%03d.raw 1 9 1"})
  void aFieldThatIsNotFollowedIsNamed(String field) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.nrrd"),
            "NRRD0004\ntype: uchar\ndimension: 2\nsizes: 2 1\nencoding: raw\n" + field + "\n\n12");

    assertThatThrownBy(() -> ImageFiles.open(file)).hasMessageContaining(field);
  }
}
