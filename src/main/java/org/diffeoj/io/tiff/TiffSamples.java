package org.diffeoj.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.SampleType;

/**
 * What the samples of a TIFF page are, and how expanded bytes become plain samples of a {@link
 * SampleType}.
 */
final class TiffSamples {
  private static final int DIFFERENCES = 2;
  private static final int FLOAT_DIFFERENCES = 3;

  final SampleType type;
  final int count;

  /** The samples that lie side by side in a block; 1 if each has blocks of its own. */
  final int interleaved;

  /** Whether the first three are red, green and blue. */
  final boolean colour;

  /**
   * Whether the last is the transparency of the pixel beside it. In planes of its own, it is as a
   * rule a channel.
   */
  final boolean alpha;

  private final int bits;
  private final boolean half;
  private final boolean luma;
  private final long predictor;
  private final ByteOrder order;

  TiffSamples(TiffFile file, TiffFile.Directory tags, TiffCodec codec) throws IOException {
    order = file.order;
    count = (int) Math.min(Character.MAX_VALUE, tags.number(TiffFile.SAMPLES_PER_PIXEL, 1));
    bits = (int) tags.number(TiffFile.BITS_PER_SAMPLE, 1);
    interleaved = tags.number(TiffFile.PLANAR, 1) == 2 ? 1 : count;
    long format = tags.number(TiffFile.SAMPLE_FORMAT, 1);
    long photometric = tags.number(TiffFile.PHOTOMETRIC, TiffFile.BLACK_IS_ZERO);
    long[] extras = tags.numbers(TiffFile.EXTRA_SAMPLES);
    half = format == 3 && bits == 16;
    luma = photometric == TiffFile.YCBCR && count > 1;
    colour = count >= 3 && (luma || photometric == TiffFile.RGB);
    alpha = interleaved > 1 && extras.length == 1 && extras[0] != 0;
    predictor = codec.isPlain() || codec.isJpeg() ? 1 : tags.number(TiffFile.PREDICTOR, 1);
    type = typeOf(file.path, format);
    if (predictor > FLOAT_DIFFERENCES || (predictor > 1 && bits % 8 != 0)) {
      throw FileErrors.unsupported(file.path, "it uses TIFF's predictor " + predictor);
    }
    if (photometric > TiffFile.PALETTE
        && photometric != TiffFile.CMYK
        && photometric != TiffFile.YCBCR) {
      throw FileErrors.unsupported(file.path, "it is in TIFF's colour space " + photometric);
    }
    if (Arrays.stream(tags.numbers(TiffFile.BITS_PER_SAMPLE)).anyMatch(own -> own != bits)
        || Arrays.stream(tags.numbers(TiffFile.SAMPLE_FORMAT)).anyMatch(own -> own != format)) {
      throw FileErrors.unsupported(file.path, "its samples differ in type");
    }
    if (luma && !(bits == 8 && interleaved >= 3 && (codec.isJpeg() || isUsualLuma(tags)))) {
      throw FileErrors.unsupported(file.path, "its YCbCr is subsampled, or has rare coefficients");
    }
  }

  /** Whether the stored bytes are the samples. */
  boolean isPlain() {
    return bits == 8 * type.bytes && !luma;
  }

  /** Of a stored row. */
  long rowBytes(int width) {
    return ((long) width * interleaved * bits + 7) / 8;
  }

  /** May change the bytes in place. */
  ByteBuffer plain(byte[] bytes, int width, int rows, boolean jfif) {
    int rowBytes = (int) rowBytes(width);
    boolean little = order == ByteOrder.LITTLE_ENDIAN;
    for (int y = 0; y < rows; y++) {
      if (predictor == DIFFERENCES) {
        accumulate(bytes, y * rowBytes, rowBytes, interleaved, bits / 8, little);
      } else if (predictor == FLOAT_DIFFERENCES) {
        accumulate(bytes, y * rowBytes, rowBytes, interleaved, 1, little);
        regroup(bytes, y * rowBytes, rowBytes, bits / 8, little);
      }
    }
    for (int y = 0; y < rows && (luma || (jfif && interleaved == 3)); y++) {
      toColoursRow(bytes, y * rowBytes, width, interleaved);
    }
    ByteBuffer stored = ByteBuffer.wrap(bytes).order(order);
    return bits == 8 * type.bytes ? stored : widened(stored, width * interleaved, rows, rowBytes);
  }

  private ByteBuffer widened(ByteBuffer stored, int perRow, int rows, int rowBytes) {
    ByteBuffer out = ByteBuffer.allocate(perRow * rows * type.bytes).order(order);
    for (int y = 0; y < rows; y++) {
      stored.position(y * rowBytes);
      for (int x = 0, held = 0, available = 0; x < perRow; x++) {
        if (half) {
          out.putFloat(SampleType.halfToFloat(stored.getShort()));
          continue;
        }
        for (; available < bits; available += 8) {
          held = held << 8 | (stored.get() & 0xff);
        }
        available -= bits;
        int value = held >> available & ((1 << bits) - 1);
        if (bits > 8) {
          out.putShort((short) value);
        } else {
          out.put((byte) (bits == 1 ? 255 * value : value)); // As ImageJ holds a mask.
        }
      }
    }
    return out.clear();
  }

  private static void toColoursRow(byte[] bytes, int start, int width, int step) {
    for (int x = 0, i = start; x < width; x++, i += step) {
      int y = (bytes[i] & 0xff) << 16 | 1 << 15;
      int blue = (bytes[i + 1] & 0xff) - 128;
      int red = (bytes[i + 2] & 0xff) - 128;
      bytes[i] = clamped(y + 91881 * red);
      bytes[i + 1] = clamped(y - 22554 * blue - 46802 * red);
      bytes[i + 2] = clamped(y + 116130 * blue);
    }
  }

  private static byte clamped(int fixedPoint) {
    return (byte) Math.max(0, Math.min(255, fixedPoint >> 16));
  }

  /** Whether colour is stored for every pixel, on JPEG's scales. */
  private static boolean isUsualLuma(TiffFile.Directory tags) throws IOException {
    return Arrays.equals(tags.numbers(TiffFile.SUBSAMPLING), new long[] {1, 1})
        && hasFractions(tags, TiffFile.LUMA_COEFFICIENTS, 0.299, 0.587, 0.114)
        && hasFractions(tags, TiffFile.BLACK_AND_WHITE, 0, 255, 128, 255, 128, 255);
  }

  private static boolean hasFractions(TiffFile.Directory tags, int tag, double... usual)
      throws IOException {
    long[] parts = tags.numbers(tag);
    return IntStream.range(0, Math.min(usual.length, parts.length / 2))
        .allMatch(
            i -> Math.abs((double) parts[2 * i] / (double) parts[2 * i + 1] - usual[i]) < 1e-3);
  }

  private SampleType typeOf(Path path, long format) {
    boolean unsigned = format == 1 || format == 4;
    if (unsigned && bits >= 1 && bits <= 16) {
      return bits > 8 ? SampleType.UINT16 : SampleType.UINT8;
    }
    return SampleType.named(
            (unsigned ? "uint" : format == 2 ? "int" : format == 3 ? "float" : "complex")
                + (half ? 32 : bits))
        .orElseThrow(
            () ->
                FileErrors.unsupported(
                    path, "its pixels have " + bits + " bits in TIFF's sample format " + format));
  }

  /** Adds to each integer of a row the one a pixel before it, byte by byte with a carry. */
  private static void accumulate(
      byte[] bytes, int start, int length, int samples, int size, boolean little) {
    int back = samples * size;
    for (int at = start + back; at < start + length; at += size) {
      int carry = 0;
      for (int b = 0; b < size; b++) {
        int i = at + (little ? b : size - 1 - b);
        carry = (carry >> 8) + (bytes[i] & 0xff) + (bytes[i - back] & 0xff);
        bytes[i] = (byte) carry;
      }
    }
  }

  /** A row of floats is stored as all their highest bytes, then all their second, and so on. */
  private static void regroup(byte[] bytes, int start, int length, int size, boolean little) {
    byte[] row = Arrays.copyOfRange(bytes, start, start + length);
    int count = length / size;
    for (int b = 0; b < size; b++) {
      for (int x = 0; x < count; x++) {
        bytes[start + x * size + (little ? size - 1 - b : b)] = row[b * count + x];
      }
    }
  }
}
