package org.diffeoj.io.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.io.FileSaver;
import ij.io.Opener;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TiffTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {8, 16, 24, 32})
  void whatImageJWritesKeepsItsAxesAndCalibrationHereAndBackInImageJ(int bitDepth) {
    ImagePlus original = TestImages.noise(bitDepth, bitDepth == 24 ? 1 : 2, 3, 4);
    Calibration calibration = original.getCalibration();
    calibration.setUnit("µm");
    calibration.pixelWidth = 0.25;
    calibration.pixelHeight = 0.5;
    calibration.pixelDepth = 5;
    calibration.xOrigin = 8;
    calibration.frameInterval = 30;
    new FileSaver(original).saveAsTiff(folder.resolve("in.tif").toString());

    ImagePlus read = ImageFiles.open(folder.resolve("in.tif"));
    ImagePlus back = throughImageJ(read);

    Geometry expected = Geometry.of(13, 7, 3).withSpacing("µm", 0.25, 0.5, 5).withOrigin(-2, 0, 0);
    for (ImagePlus image : List.of(read, back, ImageFiles.openVirtual(folder.resolve("in.tif")))) {
      assertThat(Images.geometry(image)).isEqualTo(expected);
      assertThat(image.getDimensions()).isEqualTo(original.getDimensions());
      assertThat(image.getCalibration().frameInterval).isEqualTo(30);
      assertThat(TestImages.planes(image)).isEqualTo(TestImages.planes(original));
    }
  }

  @Test
  void thirtyChannelsKeepTheirNamesColoursAndRangesOnAnotherGeometry() {
    CompositeImage original = (CompositeImage) TestImages.noise(16, 30, 2, 1);
    for (int c = 1; c <= 30; c++) {
      LUT lut = LUT.createLutFromColor(new Color(8 * c, 0, 255));
      lut.min = c;
      lut.max = 100 * c;
      original.setChannelLut(lut, c);
      original.getStack().setSliceLabel("α-CD" + c, c);
    }
    new FileSaver(original).saveAsTiff(folder.resolve("in.tif").toString());
    Layout layout = Layout.of(ImageFiles.open(folder.resolve("in.tif"))).on(Geometry.of(4, 4, 5));

    ImagePlus result = throughImageJ(layout.wrap("result", layout.planes(new float[30][80])));

    assertThat(result.getDimensions()).containsExactly(4, 4, 30, 5, 1);
    for (int c = 1; c <= 30; c++) {
      LUT lut = result.getLuts()[c - 1];
      assertThat(result.getStack().getSliceLabel(120 + c)).isEqualTo("α-CD" + c);
      assertThat(lut.getRGB(255)).isEqualTo(original.getChannelLut(c).getRGB(255));
      assertThat(new double[] {lut.min, lut.max}).containsExactly(c, 100 * c);
    }
  }

  @Test
  void orientationSurvivesImageJAndPixelSizesKeepAllTheirDigits() {
    Geometry oblique =
        Geometry.of(2, 2, 2)
            .withSpacing("nm", 1234.5678, 0.0003, 2)
            .withDirection(0, 0.6, 0.8, -1, 0, 0, 0, -0.8, 0.6);
    TestImages.save(TestImages.fields("", oblique, new float[1][8]), folder.resolve("ours.tif"));
    ImagePlus window = new Opener().openImage(folder.resolve("ours.tif").toString());
    new FileSaver(window).saveAsTiff(folder.resolve("theirs.tif").toString());

    assertThat(Images.geometry(ImageFiles.open(folder.resolve("ours.tif")))).isEqualTo(oblique);
    assertThat(Images.geometry(ImageFiles.open(folder.resolve("theirs.tif"))).direction())
        .isEqualTo(oblique.direction());
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "LZW", "PackBits", "Deflate", "ZLib"})
  void compressedStripsAndTilesGiveThePixelsThatWereWritten(String compression) throws IOException {
    for (int type :
        new int[] {
          BufferedImage.TYPE_USHORT_GRAY,
          BufferedImage.TYPE_3BYTE_BGR,
          BufferedImage.TYPE_4BYTE_ABGR
        }) {
      for (boolean tiled : new boolean[] {false, true}) {
        BufferedImage page = TestImages.picture(type, 150, 100);
        Path file = folder.resolve(type + "-" + tiled + ".tif");

        ImagePlus image = ImageFiles.open(TestImages.tiff(file, compression, tiled, page, page));

        int band = Math.min(2, page.getRaster().getNumBands() - 1);
        assertThat(image.getNSlices()).isEqualTo(2);
        assertThat(Pixels.toFloats(Images.section(image, 1, 0), band))
            .isEqualTo(TestImages.values(page, band));
      }
    }
  }

  @Test
  void differencesAreAddedUpWithTheirCarry() throws IOException {
    byte[] differences = {(byte) 0xff, 0, 2, 0, (byte) 0xfd, (byte) 0xff};

    assertThat(TestImages.values(packed(differences, 3, 16, 1, 2), 0))
        .containsExactly(255, 257, 254);
  }

  @Test
  void theFloatPredictorIsUndone() throws IOException {
    // 1 and −2.5 are 3f800000 and c0200000; these are the differences of 3f c0 80 20 00 00 00 00.
    byte[] differences = HexFormat.of().parseHex("3f81c0a0e0000000");

    assertThat(TestImages.values(packed(differences, 2, 32, 3, 3), 0)).containsExactly(1, -2.5f);
  }

  @Test
  void signedPixelsKeepTheirValuesAndTheirType() throws IOException {
    byte[] pixels = {0x18, (byte) 0xfc, 0, 0, 0x10, 0x27};
    ImagePlus image = open(TestImages.rawTiff(pixels, 256, 3, 257, 1, 258, 16, 339, 2));

    ImagePlus back = throughImageJ(image);

    assertThat(TestImages.values(image, 0)).containsExactly(-1000, 0, 10000);
    assertThat(back.getCalibration().isSigned16Bit()).isTrue();
    assertThat(back.getProcessor().getPixelValue(0, 0)).isEqualTo(-1000);
  }

  @Test
  void anInvertedLutIsKeptAndLeavesValuesAlone() throws IOException {
    ImagePlus image = open(TestImages.rawTiff(new byte[] {0, 9}, 256, 2, 257, 1, 258, 8, 262, 0));

    assertThat(TestImages.values(image, 0)).containsExactly(0, 9);
    assertThat(throughImageJ(image).isInvertedLut()).isTrue();
  }

  @Test
  void oneBitPixelsBecomeAMask() throws IOException {
    ImagePlus image =
        open(TestImages.rawTiff(new byte[] {0x40, 0}, 256, 2, 257, 2, 258, 1, 262, 1));

    assertThat(TestImages.values(image, 0)).containsExactly(0, 255, 0, 0);
  }

  @Test
  void aTruncatedStackIsRefusedWhereImageJWouldReturnAPart() throws IOException {
    Path file = folder.resolve("cut.tif");
    new FileSaver(TestImages.noise(32, 1, 20, 1)).saveAsTiff(file.toString());
    byte[] half = Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) / 2);

    assertThatThrownBy(() -> open(half))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("truncated");
  }

  @ParameterizedTest
  @CsvSource({
    "30000, 1, claims more than it holds",
    "30000, 8, claims more than it holds",
    "100000, 1, at most 10000000 planes of 1500000000 pixels",
    "2, 33005, JPEG 2000. Open it in Fiji"
  })
  void aHeaderThatCannotBeFollowedIsRefusedBeforeAnyPixelIsRead(
      int side, int compression, String message) throws IOException {
    byte[] file = TestImages.rawTiff(new byte[4], 256, side, 257, side, 258, 8, 259, compression);
    Path path = Files.write(folder.resolve("big.tif"), file);

    assertThatThrownBy(() -> ImageFiles.source(path))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("big.tif", message);
  }

  @Test
  void aCircleOfDirectoriesIsRefused() {
    byte[] file = TestImages.rawTiff(new byte[4], 256, 2, 257, 2, 258, 8);
    file[file.length - 4] = 12;

    assertThatThrownBy(() -> open(file)).hasMessageContaining("circle");
  }

  /** One row, stored as a single literal run of PackBits. */
  private ImagePlus packed(byte[] row, int width, int bits, int format, int predictor)
      throws IOException {
    byte[] strip =
        ByteBuffer.allocate(row.length + 1).put((byte) (row.length - 1)).put(row).array();
    return open(
        TestImages.rawTiff(
            strip, 256, width, 257, 1, 258, bits, 259, 32773, 317, predictor, 339, format));
  }

  private ImagePlus open(byte[] file) throws IOException {
    return ImageFiles.open(Files.write(folder.resolve("bytes.tif"), file));
  }

  private ImagePlus throughImageJ(ImagePlus image) {
    TestImages.save(image, folder.resolve("out.tif"));
    return new Opener().openImage(folder.resolve("out.tif").toString());
  }
}
