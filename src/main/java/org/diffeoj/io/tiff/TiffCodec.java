package org.diffeoj.io.tiff;

import ij.io.FileInfo;
import ij.io.ImageReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.InflaterInputStream;
import org.diffeoj.files.FileErrors;

/** Undoes the compression and the predictor of a strip or tile. */
record TiffCodec(Path path, Compression compression, long predictor) {
  private static final int DIFFERENCES = 2;
  private static final int FLOAT_DIFFERENCES = 3;

  enum Compression {
    NONE,
    LZW,
    DEFLATE,
    PACK_BITS
  }

  static TiffCodec of(Path path, TiffFile.Directory tags) throws IOException {
    long code = tags.number(TiffFile.COMPRESSION, 1);
    long predictor = tags.number(TiffFile.PREDICTOR, 1);
    if (predictor > FLOAT_DIFFERENCES) {
      throw FileErrors.unsupported(path, "it uses TIFF's predictor " + predictor);
    }
    Compression compression =
        switch ((int) code) {
          case 0, 1 -> Compression.NONE;
          case 5 -> Compression.LZW;
          case 8, 32946 -> Compression.DEFLATE;
          case 32773 -> Compression.PACK_BITS;
          case 6, 7 -> throw FileErrors.unsupported(path, "it is a TIFF with JPEG compression");
          default -> throw FileErrors.unsupported(path, "it uses TIFF's compression " + code);
        };
    return new TiffCodec(path, compression, predictor);
  }

  boolean isPlain() {
    return compression == Compression.NONE;
  }

  /** No stored byte can stand for more bytes than this, which exposes a lying header. */
  double bestRatio() {
    return switch (compression) {
      case NONE -> 1;
      case LZW -> 2731;
      case DEFLATE -> 1032;
      case PACK_BITS -> 64;
    };
  }

  /** The bytes of {@code rows} rows, in each of whose pixels {@code samples} lie side by side. */
  byte[] decode(
      byte[] stored, int rows, int rowBytes, int samples, int sampleBytes, ByteOrder order) {
    byte[] bytes = expand(stored, rows * rowBytes);
    if (bytes.length < rows * rowBytes) {
      throw FileErrors.truncated(path);
    }
    boolean little = order == ByteOrder.LITTLE_ENDIAN;
    for (int y = 0; y < rows && !isPlain(); y++) {
      if (predictor == DIFFERENCES) {
        accumulate(bytes, y * rowBytes, rowBytes, samples, sampleBytes, little);
      } else if (predictor == FLOAT_DIFFERENCES) {
        accumulate(bytes, y * rowBytes, rowBytes, samples, 1, little);
        regroup(bytes, y * rowBytes, rowBytes, sampleBytes, little);
      }
    }
    return bytes;
  }

  private byte[] expand(byte[] stored, int length) {
    try {
      return switch (compression) {
        case NONE -> stored;
        case LZW -> expandLzw(stored, length);
        case PACK_BITS -> new ImageReader(new FileInfo()).packBitsUncompress(stored, length);
        case DEFLATE -> inflate(stored, length);
      };
    } catch (IOException | RuntimeException e) {
      throw FileErrors.damaged(path, "its compressed pixels are garbled");
    }
  }

  private static byte[] inflate(byte[] stored, int length) throws IOException {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(stored))) {
      byte[] bytes = in.readNBytes(length);
      in.read(); // Reaches the checksum.
      return bytes;
    }
  }

  /** A code stands for a run of earlier output, so the table holds only where each run lies. */
  private static byte[] expandLzw(byte[] stored, int length) {
    int clear = 256;
    int end = 257;
    byte[] out = new byte[length];
    int[] runStart = new int[4096];
    int[] runLength = new int[4096];
    int codes = end + 1;
    int written = 0;
    int bits = 0;
    for (int read = 0, available = 0; written < length; ) {
      int width = codes < 512 ? 9 : codes < 1024 ? 10 : codes < 2048 ? 11 : 12;
      for (; available < width; available += 8) {
        bits = bits << 8 | (stored[read++] & 0xff);
      }
      available -= width;
      int code = bits >> available & ((1 << width) - 1);
      if (code == end || code >= codes) {
        break;
      }
      if (code == clear) {
        codes = end + 1;
        continue;
      }
      int run = code < clear ? 1 : runLength[code];
      for (int i = 0; i < Math.min(run, length - written); i++) {
        out[written + i] = code < clear ? (byte) code : out[runStart[code] + i];
      }
      if (codes < runStart.length) {
        // The next code is this run and the byte that will follow it.
        runStart[codes] = written;
        runLength[codes++] = run + 1;
      }
      written += Math.min(run, length - written);
    }
    return written == length ? out : new byte[0];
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
