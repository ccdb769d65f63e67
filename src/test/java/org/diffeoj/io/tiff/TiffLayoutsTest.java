package org.diffeoj.io.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import io.airlift.compress.zstd.ZstdCompressor;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tags and descriptions by which other programs change a TIFF's pixels or their place. */
class TiffLayoutsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"'', 2, inch", "'ImageJ=\nimages=3', 3, cm"})
  void slicesWithoutADistanceAreAsFarApartAsAPixelIsWide(String description, int unit, String name)
      throws IOException {
    TestTiff tiff = TestTiff.numbered(3, description);
    tiff.first()
        .reciprocal(TiffFile.X_RESOLUTION, 0.01)
        .reciprocal(TiffFile.Y_RESOLUTION, 0.01)
        .shorts(TiffFile.RESOLUTION_UNIT, unit);

    ImagePlus image = open(tiff);

    assertThat(Images.geometry(image))
        .isEqualTo(Geometry.of(2, 2, 3).withSpacing(name, 0.01, 0.01, 0.01));
    assertThat(ImageFiles.notes(image).orElseThrow()).contains("how far apart");
  }

  @ParameterizedTest
  @ValueSource(strings = {"CCITT RLE", "CCITT T.4", "CCITT T.6", "LZW", "Deflate", "PackBits"})
  void compressedMasksAreRead(String compression) throws IOException {
    BufferedImage mask = TestImages.picture(BufferedImage.TYPE_BYTE_BINARY, 37, 21);

    ImagePlus image =
        ImageFiles.open(TestImages.tiff(folder.resolve("a.tif"), compression, false, mask));

    for (int i = 0; i < 37 * 21; i++) {
      assertThat(image.getProcessor().getLut().getRGB(image.getProcessor().get(i)))
          .isEqualTo(mask.getRGB(i % 37, i / 37));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void jpegStripsAndTilesAreRead(boolean tiled) throws IOException {
    BufferedImage page = new BufferedImage(150, 100, BufferedImage.TYPE_3BYTE_BGR);
    IntStream.range(0, 15_000)
        .forEach(i -> page.setRGB(i % 150, i / 150, SampleType.colour(i % 150, 200 - i / 150, 90)));

    ImagePlus image =
        ImageFiles.open(TestImages.tiff(folder.resolve("a.tif"), "JPEG", tiled, page));

    for (int c = 0; c < 3; c++) {
      assertThat(TestImages.values(image, c))
          .containsExactly(TestImages.values(page, c), within(60f));
      assertThat(TestImages.values(image, c)[3020])
          .isCloseTo(TestImages.values(page, c)[3020], within(4f));
    }
  }

  @Test
  void zstdIsRead() throws IOException {
    byte[] packed = new byte[64];
    int length =
        new ZstdCompressor().compress(new byte[] {1, 2, 3, 4}, 0, 4, packed, 0, packed.length);
    TestTiff tiff = new TestTiff();
    tiff.page(2, 2, IntStream.range(0, length).map(i -> packed[i]).toArray())
        .shorts(TiffFile.COMPRESSION, 50000);

    assertThat(TestImages.values(open(tiff), 0)).containsExactly(1, 2, 3, 4);
  }

  @Test
  void tenBitsHalfFloatsAndReversedBitsAreRead() throws IOException {
    TestTiff ten = new TestTiff();
    ten.page(2, 1, 0xff, 0xc0, 0x50).shorts(TiffFile.BITS_PER_SAMPLE, 10);
    TestTiff half = new TestTiff();
    half.page(3, 1, 0x3c, 0, 0xc1, 0, 0, 1)
        .shorts(TiffFile.BITS_PER_SAMPLE, 16)
        .shorts(TiffFile.SAMPLE_FORMAT, 3);
    TestTiff reversed = new TestTiff();
    reversed.page(3, 1, 1).shorts(TiffFile.BITS_PER_SAMPLE, 1).shorts(TiffFile.FILL_ORDER, 2);

    assertThat(TestImages.values(open(ten), 0)).containsExactly(1023, 5);
    assertThat(TestImages.values(open(half), 0)).containsExactly(1, -2.5f, 0x1p-24f);
    assertThat(TestImages.values(open(reversed), 0)).containsExactly(255, 0, 0);
  }

  @Test
  void lumaAndChromaBecomeColours() throws IOException {
    TestTiff tiff = new TestTiff();
    tiff.page(1, 1, 76, 85, 255)
        .image(1, 1, SampleType.RGB)
        .shorts(TiffFile.PHOTOMETRIC, TiffFile.YCBCR)
        .shorts(TiffFile.SUBSAMPLING, 1, 1);

    assertThat(open(tiff).getProcessor().get(0) & 0xffffff).isEqualTo(0xfe0000);
  }

  @ParameterizedTest
  @CsvSource({
    "2, 3, 321654",
    "3, 3, 654321",
    "4, 3, 456123",
    "5, 2, 142536",
    "6, 2, 415263",
    "7, 2, 635241",
    "8, 2, 362514"
  })
  void theOrientationIsHonoured(int orientation, int width, String pixels) throws IOException {
    TestTiff tiff = new TestTiff();
    tiff.page(3, 2, 1, 2, 3, 4, 5, 6).shorts(TiffFile.ORIENTATION, orientation);

    ImagePlus image = open(tiff);

    assertThat(image.getWidth()).isEqualTo(width);
    assertThat(IntStream.range(0, 6).map(image.getProcessor()::get))
        .containsExactlyElementsOf(pixels.chars().map(c -> c - '0').boxed().toList());
  }

  @Test
  void aJpegIsTurnedAsItsExifSays() throws IOException {
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    ImageIO.write(TestImages.picture(BufferedImage.TYPE_BYTE_GRAY, 16, 8), "jpeg", plain);
    byte[] tags = new TiffFields(false).shorts(TiffFile.ORIENTATION, 6).toBytes(8, 0);
    ByteBuffer file =
        ByteBuffer.allocate(plain.size() + 18 + tags.length)
            .put(plain.toByteArray(), 0, 20)
            .putShort((short) 0xffe1)
            .putShort((short) (16 + tags.length));
    file.put("Exif\0\0".getBytes(StandardCharsets.US_ASCII))
        .put(TiffFields.header(false, 8))
        .put(tags)
        .put(plain.toByteArray(), 20, plain.size() - 20);

    assertThat(ImageFiles.open(Files.write(folder.resolve("a.jpg"), file.array())).getWidth())
        .isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource({"0, 4, 8", "2, 1, 24"})
  void anExtraSampleIsAChannelUnlessItIsTransparency(int meaning, int channels, int bitDepth)
      throws IOException {
    TestTiff tiff = new TestTiff();
    tiff.page(1, 1, 1, 2, 3, 4)
        .shorts(TiffFile.PHOTOMETRIC, TiffFile.RGB)
        .shorts(TiffFile.SAMPLES_PER_PIXEL, 4)
        .shorts(TiffFile.EXTRA_SAMPLES, meaning);

    assertThat(open(tiff))
        .extracting(ImagePlus::getNChannels, ImagePlus::getBitDepth)
        .containsExactly(channels, bitDepth);
  }

  @Test
  void aLeadingThumbnailIsPassedOver() throws IOException {
    TestTiff tiff = new TestTiff();
    tiff.page(1, 1, 9).ints(TiffFile.SUBFILE_TYPE, 1);
    tiff.page(2, 1, 1, 2);

    assertThat(TestImages.values(open(tiff), 0)).containsExactly(1, 2);
  }

  @Test
  void tifffilesAxesAreFollowed() throws IOException {
    ImagePlus image =
        open(TestTiff.numbered(12, "{\"shape\": [2, 3, 1, 2, 2, 2], \"axes\": \"CTQZYX\"}"));

    assertThat(image.getDimensions()).containsExactly(2, 2, 2, 2, 3);
    assertThat(numberAt(image, 2, 1, 3)).isEqualTo(10);
  }

  @Test
  void tifffilesTruncatedAndVolumetricFilesHaveAllTheirPlanes() throws IOException {
    TestTiff truncated = new TestTiff();
    truncated.page(2, 1, 1, 2, 3, 4).description("{\"shape\": [2, 1, 2], \"truncated\": true}");
    TestTiff volumetric = new TestTiff();
    volumetric
        .page(2, 1, 1, 2, 3, 4)
        .ints(TiffFile.DEPTH, 2)
        .offsets(TiffFile.STRIP_OFFSETS, 8, 10)
        .offsets(TiffFile.STRIP_LENGTHS, 2, 2);

    assertThat(TestImages.values(open(truncated), 0)).containsExactly(1, 2, 3, 4);
    assertThat(TestImages.values(open(volumetric), 0)).containsExactly(1, 2, 3, 4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"shape\": [3, 2, 2, 2]}|which axes",
        "{\"shape\": [6, 2, 2], \"axes\": \"YXC\"}|last axes",
        "<PerkinElmer-QPI-ImageDescription/>|QPTIFF",
        "<OME><Pixels SizeZ='9'/></OME>|truncated"
      })
  void whatIsAmbiguousIsRefused(String description, String cause) {
    assertThatThrownBy(() -> open(TestTiff.numbered(6, description)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void onePageCutFromAnImageJStackOpens() throws IOException {
    TestTiff tiff = new TestTiff();
    tiff.page(40, 40, new int[1600]).description("ImageJ=1.54\nimages=30\nslices=30\n");

    assertThat(open(tiff).getStackSize()).isEqualTo(1);
  }

  @Test
  void omeXmlGivesTheAxesTheNamesAndThePlaceOfEachPlane() throws IOException {
    ImagePlus image =
        open(
            TestTiff.numbered(
                5,
"""
<ome:OME xmlns:ome="x"><ome:Image><ome:Pixels DimensionOrder="XYTCZ" SizeC="2" SizeT="2" TimeIncrement="5" TimeIncrementUnit="min"
PhysicalSizeX="0.2" PhysicalSizeXUnit="&#xB5;m" PhysicalSizeY="300" PhysicalSizeYUnit="nm">
<ome:Channel Name="DAPI"/><ome:Channel Name="a &amp; b"/>
<ome:TiffData IFD="3" PlaneCount="2"/><ome:TiffData IFD="0" FirstC="1" PlaneCount="2"/>
</ome:Pixels></ome:Image><ome:Image/></ome:OME>"""));

    assertThat(Images.geometry(image)).isEqualTo(Geometry.of(2, 2).withSpacing("µm", 0.2, 0.3));
    assertThat(Layout.of(image).frameSeconds()).isEqualTo(300);
    assertThat(Layout.of(image).channelNames()).containsExactly("DAPI", "a & b");
    assertThat(List.of(numberAt(image, 1, 1, 2), numberAt(image, 2, 1, 1))).containsExactly(4, 0);
    assertThat(ImageFiles.notes(image).orElseThrow()).contains("2 images");
  }

  @Test
  void deepColourFollowsOmesOrder() throws IOException {
    TestTiff tiff = new TestTiff();
    for (int p = 0; p < 4; p++) {
      tiff.page(1, 1, 0, p, 0, 10, 0, 20)
          .image(1, 1, SampleType.RGB)
          .shorts(TiffFile.BITS_PER_SAMPLE, 16, 16, 16);
    }
    tiff.first()
        .description("<OME><Pixels DimensionOrder='XYCTZ' SizeC='3' SizeZ='2' SizeT='2'/></OME>");

    assertThat(List.of(numberAt(open(tiff), 1, 2, 1), numberAt(open(tiff), 3, 1, 2)))
        .containsExactly(2, 20);
  }

  @Test
  void anOmeImageMaySpanFiles() throws IOException {
    String xml =
        "<OME UUID='u1'><Pixels SizeC='2'><TiffData IFD='0'><UUID FileName='renamed.tif'>u1</UUID></TiffData><TiffData FirstC='1' IFD='1'><UUID FileName='b.tif'>u2</UUID></TiffData></Pixels></OME>";
    assertThatThrownBy(() -> open(TestTiff.numbered(1, xml)))
        .hasMessageContainingAll("b.tif", "missing");

    Files.write(folder.resolve("b.tif"), TestTiff.numbered(2, xml).bytes());

    assertThat(numberAt(open(TestTiff.numbered(1, xml)), 2, 1, 1)).isEqualTo(1);
    assertThat(ImageFiles.open(folder).getDimensions()).containsExactly(2, 2, 2, 1, 1);
  }

  @Test
  void whatWeWriteAsOmeTiffIsOmeTiff() throws IOException {
    Geometry placed = Geometry.of(3, 2, 2).withSpacing("mm", 0.5, 0.5, 2).withOrigin(1, 2, 4);
    Path file =
        TestImages.save(
            Pair.image(placed, new float[12], new float[12]),
            folder.resolve("a.ome.tif"),
            "DAPI",
            "α");

    assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
        .contains("<OME xmlns=", "Name=\"DAPI\"", "PhysicalSizeZ=\"2.0\"");
    assertThat(Images.geometry(ImageFiles.open(file))).isEqualTo(placed);
  }

  private static int numberAt(ImagePlus image, int channel, int slice, int frame) {
    return image.getStack().getProcessor(image.getStackIndex(channel, slice, frame)).get(0);
  }

  private ImagePlus open(TestTiff tiff) throws IOException {
    return ImageFiles.open(Files.write(folder.resolve("a.tif"), tiff.bytes()));
  }
}
