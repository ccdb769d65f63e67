package org.diffeoj.io.zarr;

import io.airlift.compress.zstd.ZstdCompressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import org.diffeoj.io.format.Compression;

/** Blosc's frame: blocks whose bytes are shuffled, around a general compression. */
final class Blosc {
  private static final int HEADER = 16;
  private static final int SHUFFLED = 1;
  private static final int COPIED = 2;
  private static final int BIT_SHUFFLED = 4;
  private static final int UNSPLIT = 16;
  private static final int ZSTD = 4;
  private static final Map<Integer, Compression> CODECS =
      Map.of(
          0,
          Compression.BLOSCLZ,
          1,
          Compression.LZ4,
          2,
          Compression.SNAPPY,
          3,
          Compression.ZLIB,
          ZSTD,
          Compression.ZSTD);

  private Blosc() {}

  static byte[] expand(byte[] stored, int room) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
    int flags = stored[2] & 0xff;
    int size = Math.max(1, stored[3] & 0xff);
    int length = in.getInt(4);
    int blockLength = in.getInt(8);
    Compression codec = CODECS.get(flags >> 5);
    if (length < 0 || length > room || blockLength < 1 || in.getInt(12) > stored.length) {
      throw new IOException("its Blosc header is garbled, or it is cut short");
    }
    if ((flags & COPIED) != 0) {
      return Arrays.copyOfRange(stored, HEADER, Math.min(stored.length, HEADER + length));
    }
    if (codec == null) {
      throw new IOException("its Blosc header names no codec");
    }
    byte[] out = new byte[length];
    byte[] block = new byte[Math.min(length, blockLength)];
    for (int start = 0, number = 0; start < length; start += block.length, number++) {
      int count = Math.min(block.length, length - start);
      int parts =
          (flags & UNSPLIT) == 0 && size <= 16 && count / size >= 128 && count == blockLength
              ? size
              : 1;
      in.position(in.getInt(HEADER + 4 * number));
      for (int part = 0, each = count / parts; part < parts; part++) {
        int packed = in.getInt();
        if (packed == each) {
          in.get(in.position(), block, part * each, each);
        } else if (codec.expand(stored, in.position(), packed, block, part * each, each) != each) {
          throw new IOException("it is cut short");
        }
        in.position(in.position() + packed);
      }
      System.arraycopy(block, 0, out, start, count);
      if ((flags & SHUFFLED) != 0 && size > 1) {
        for (int b = 0; b < size; b++) {
          copyRun(block, b * (count / size), 1, out, start + b, size, count / size);
        }
      } else if ((flags & BIT_SHUFFLED) != 0 && count / size % 8 == 0) {
        gatherBits(block, count / size, size, out, start);
      }
    }
    return out;
  }

  /** As one shuffled block of zstd. */
  static byte[] pack(byte[] bytes, int size) {
    byte[] shuffled = new byte[bytes.length];
    for (int b = 0; b < size; b++) {
      copyRun(bytes, b, size, shuffled, b * (bytes.length / size), 1, bytes.length / size);
    }
    ZstdCompressor zstd = new ZstdCompressor();
    int start = HEADER + 8;
    byte[] out = new byte[start + zstd.maxCompressedLength(bytes.length)];
    int packed = zstd.compress(shuffled, 0, shuffled.length, out, start, out.length - start);
    boolean gains = start + packed < HEADER + bytes.length;
    int length = gains ? start + packed : HEADER + bytes.length;
    ByteBuffer frame = ByteBuffer.wrap(out).order(ByteOrder.LITTLE_ENDIAN);
    frame
        .put(
            new byte[] {
              2, 1, (byte) (ZSTD << 5 | UNSPLIT | SHUFFLED | (gains ? 0 : COPIED)), (byte) size
            })
        .putInt(bytes.length)
        .putInt(bytes.length)
        .putInt(length);
    if (gains) {
      frame.putInt(HEADER + 4).putInt(packed);
    } else {
      frame.put(bytes);
    }
    return Arrays.copyOf(out, length);
  }

  private static void copyRun(
      byte[] in, int from, int inStep, byte[] out, int to, int outStep, int count) {
    for (int i = 0; i < count; i++) {
      out[to + i * outStep] = in[from + i * inStep];
    }
  }

  /** The block holds the lowest bit of all values, then the next, and so on. */
  private static void gatherBits(byte[] block, int values, int size, byte[] out, int start) {
    int row = values / 8;
    for (int b = 0; b < size; b++) {
      for (int group = 0; group < row; group++) {
        long bits = 0;
        for (int bit = 0; bit < 8; bit++) {
          bits |= (block[(8 * b + bit) * row + group] & 0xffL) << (8 * bit);
        }
        for (int i = 0; i < 8; i++) {
          // The product gathers one bit of each byte in the top byte.
          out[start + (8 * group + i) * size + b] =
              (byte) ((((bits >>> i) & 0x0101010101010101L) * 0x0102040810204080L) >>> 56);
        }
      }
    }
  }
}
