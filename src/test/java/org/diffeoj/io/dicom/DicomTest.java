package org.diffeoj.io.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DicomTest {
  private static final int PIXELS = 0x7FE00010;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"0, 4095", "1, -1"})
  void onlyTheStoredBitsCount(int signed, float value) throws IOException {
    assertThat(
            TestImages.values(
                open(Map.of(0x00280101, 12, 0x00280103, signed, PIXELS, words(0x5fff, 0x3001))), 0))
        .containsExactly(value, 1);
  }

  @Test
  void aDoseIsScaledAndItsSlicesPlaced() throws IOException {
    ImagePlus dose =
        open(
            Map.of(
                0x00280008, "2", 0x3004000C, "0\\3", 0x3004000E, "0.5", PIXELS, words(2, 4, 6, 8)));

    assertThat(TestImages.values(dose, 0)).containsExactly(1, 2, 3, 4);
    assertThat(dose.getCalibration().pixelDepth).isEqualTo(3);
  }

  @Test
  void aCineHasFramesAndTheImagersPixelSize() throws IOException {
    ImagePlus cine =
        open(
            Map.of(
                0x00181063,
                "40",
                0x00181164,
                "0.2\\0.2",
                0x00280008,
                "2",
                PIXELS,
                words(1, 2, 3, 4)));

    assertThat(cine.getDimensions()).containsExactly(2, 1, 1, 1, 2);
    assertThat(cine.getCalibration().frameInterval).isEqualTo(0.04);
    assertThat(cine.getCalibration().pixelWidth).isEqualTo(0.2);
  }

  @Test
  void floatsAreRead() throws IOException {
    assertThat(
            TestImages.values(
                open(Map.of(0x00280100, 32, 0x7FE00008, words(0, 0x3f80, 0, 0xc020))), 0))
        .containsExactly(1, -2.5f);
  }

  @Test
  void slicesWithoutAPlaceGoByTheirNumberAndAnIndexIsPassedOver() throws IOException {
    Files.write(folder.resolve("a"), dicom(Map.of(0x00200013, "10", PIXELS, words(3, 4))));
    Files.write(folder.resolve("b"), dicom(Map.of(0x00200013, "9", PIXELS, words(1, 2))));
    Files.write(
        folder.resolve("DIRFILE"), Arrays.copyOf(dicom(Map.of(0x00041130, "PHILIPS ")), 148));

    assertThat(TestImages.values(ImageFiles.open(folder), 0)).containsExactly(1, 2, 3, 4);
  }

  @ParameterizedTest
  @CsvSource({
    "52009230, '', enhanced",
    "00080008, ORIGINAL MOSAIC, mosaic",
    "00283000, '', lookup table"
  })
  void whatWouldBeMisreadIsLeftToBioFormats(String tag, String value, String cause) {
    assertThatThrownBy(() -> open(Map.of(Integer.parseInt(tag, 16), value, PIXELS, words(1, 2))))
        .hasMessageContainingAll(cause, "Bio-Formats");
  }

  @Test
  void bigEndianColourIsLeftToBioFormats() throws IOException {
    String meta = "DICM\2\0\20\0UI\24\0" + "1.2.840.10008.1.2.2\0";
    byte[] rest =
        HexFormat.of()
            .parseHex(
                "00280010555300020001"
                    + "00280011555300020002"
                    + "00280100555300020008"
                    + "7fe000104f57000000000006010203040506");
    ByteBuffer file =
        ByteBuffer.allocate(128 + meta.length() + rest.length)
            .position(128)
            .put(meta.getBytes(StandardCharsets.US_ASCII))
            .put(rest);

    assertThatThrownBy(() -> ImageFiles.open(Files.write(folder.resolve("a.dcm"), file.array())))
        .hasMessageContainingAll("big-endian", "Bio-Formats");
  }

  private ImagePlus open(Map<Integer, Object> tags) throws IOException {
    return ImageFiles.open(Files.write(folder.resolve("a.dcm"), dicom(tags)));
  }

  /** One row of two 16-bit pixels, unless the tags say otherwise. Implicit, and little-endian. */
  private static byte[] dicom(Map<Integer, Object> tags) {
    SortedMap<Integer, Object> all =
        new TreeMap<>(Map.of(0x00280010, 1, 0x00280011, 2, 0x00280100, 16));
    all.putAll(tags);
    ByteBuffer file =
        ByteBuffer.allocate(512)
            .order(ByteOrder.LITTLE_ENDIAN)
            .position(128)
            .put("DICM".getBytes(StandardCharsets.US_ASCII));
    all.forEach(
        (tag, value) -> {
          byte[] bytes =
              value instanceof byte[] own
                  ? own
                  : value instanceof Integer number
                      ? words(number)
                      : value.toString().getBytes(StandardCharsets.US_ASCII);
          file.putShort((short) (tag >> 16))
              .putShort(tag.shortValue())
              .putInt(bytes.length)
              .put(bytes);
        });
    return Arrays.copyOf(file.array(), file.position());
  }

  private static byte[] words(int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(values).forEach(value -> bytes.putShort((short) value));
    return bytes.array();
  }
}
