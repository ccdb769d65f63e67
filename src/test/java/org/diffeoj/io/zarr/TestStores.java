package org.diffeoj.io.zarr;

import ij.process.ImageProcessor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.diffeoj.io.TestImages;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Stores that are written without DiffeoJ's writer. */
public final class TestStores {
  private TestStores() {}

  /** JSON with single quotes for double ones. */
  public static void describe(Path file, String json) throws IOException {
    put(file, json.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
  }

  static void put(Path file, byte[] bytes) throws IOException {
    Files.createDirectories(file.getParent());
    Files.write(file, bytes);
  }

  /** A plain 16-bit Zarr array in square chunks, of which those that are all 0 are left out. */
  public static Path plane(Path folder, ImageProcessor pixels, int side) throws IOException {
    describe(
        folder.resolve(".zarray"),
        "{'shape':[%d,%d],'chunks':[%d,%d],'dtype':'>u2','compressor':{'id':'gzip'},'fill_value':0}"
            .formatted(pixels.getHeight(), pixels.getWidth(), side, side));
    for (int top = 0; top < pixels.getHeight(); top += side) {
      for (int left = 0; left < pixels.getWidth(); left += side) {
        ByteBuffer chunk = ByteBuffer.allocate(2 * side * side);
        for (int i = 0; i < side * side; i++) {
          chunk.putShort((short) pixels.getPixel(left + i % side, top + i / side));
        }
        byte[] bytes = TestImages.bytes(chunk);
        if (!Arrays.equals(bytes, new byte[bytes.length])) {
          put(folder.resolve(top / side + "." + left / side), TestImages.gzip(bytes));
        }
      }
    }
    return folder;
  }

  /** For Blosc it is always the same frame of blosclz, as numcodecs packs 256 bytes i / 9 % 5. */
  public static byte[] packed(String codec, byte[] pixels) throws IOException {
    if (codec.equals("blosc")) {
      return HexFormat.of()
          .parseHex(
              "0201000100010000000100003a0000001400000022000000230000000060030001c0000002c0000003c0000004c0006028010000e0c12c010303");
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        codec.equals("bz2")
            ? new BZip2CompressorOutputStream(bytes)
            : new XZOutputStream(bytes, new LZMA2Options(0))) {
      out.write(pixels);
    }
    return bytes.toByteArray();
  }
}
