package org.diffeoj.view;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * Encodes an RGB picture as PNG. ImageIO would do, but takes longer to start than this to finish.
 */
final class Png {
  private static final long SIGNATURE = 0x89504E470D0A1A0AL;
  private static final byte BITS_PER_SAMPLE = 8;
  private static final byte TRUE_COLOUR = 2;

  private Png() {}

  /** Takes pixels as 0xRRGGBB, row by row. */
  static byte[] encode(int width, int height, int[] rgb) {
    ByteBuffer header =
        ByteBuffer.allocate(13).putInt(width).putInt(height).put(BITS_PER_SAMPLE).put(TRUE_COLOUR);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(SIGNATURE).array());
    chunk("IHDR", header.array(), file);
    chunk("IDAT", deflate(scanlines(width, height, rgb)), file);
    chunk("IEND", new byte[0], file);
    return file.toByteArray();
  }

  /** Each line starts with a 0, for "no filter". */
  private static byte[] scanlines(int width, int height, int[] rgb) {
    int length = 1 + 3 * width;
    byte[] lines = new byte[height * length];
    for (int y = 0; y < height; y++) {
      unpack(rgb, y * width, width, lines, y * length + 1);
    }
    return lines;
  }

  private static void unpack(int[] rgb, int from, int count, byte[] out, int start) {
    for (int x = 0; x < count; x++) {
      int colour = rgb[from + x];
      out[start + 3 * x] = (byte) (colour >> 16);
      out[start + 3 * x + 1] = (byte) (colour >> 8);
      out[start + 3 * x + 2] = (byte) colour;
    }
  }

  private static byte[] deflate(byte[] data) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    deflater.setInput(data);
    deflater.finish();
    ByteArrayOutputStream packed = new ByteArrayOutputStream(data.length / 2);
    byte[] buffer = new byte[1 << 16];
    while (!deflater.finished()) {
      packed.write(buffer, 0, deflater.deflate(buffer));
    }
    deflater.end();
    return packed.toByteArray();
  }

  private static void chunk(String type, byte[] data, ByteArrayOutputStream file) {
    ByteBuffer chunk = ByteBuffer.allocate(data.length + 12);
    chunk.putInt(data.length).put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 checksum = new CRC32();
    checksum.update(chunk.array(), Integer.BYTES, type.length() + data.length);
    file.writeBytes(chunk.putInt((int) checksum.getValue()).array());
  }
}
