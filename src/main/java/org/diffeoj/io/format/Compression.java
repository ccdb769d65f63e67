package org.diffeoj.io.format;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.XZInputStream;

/** The general compressions, which several formats share. */
public enum Compression {
  ZLIB,
  GZIP,
  ZSTD,
  LZ4,
  SNAPPY,
  XZ,
  BZIP2,
  BLOSCLZ;

  /** Enough for the dictionary of the highest preset. */
  private static final int XZ_KILOBYTES = 66 << 10;

  /** Fills up to {@code room} bytes of {@code out}, and returns how many. */
  public int expand(byte[] in, int from, int length, byte[] out, int at, int room)
      throws IOException {
    if (this == BLOSCLZ) {
      return BloscLz.expand(in, from, length, out, at, room);
    }
    if (this == ZLIB || this == GZIP || this == XZ || this == BZIP2) {
      try (InputStream stream = expanding(new ByteArrayInputStream(in, from, length))) {
        int count = stream.readNBytes(out, at, room);
        stream.read(); // Reaches the checksum.
        return count;
      }
    }
    Decompressor codec =
        this == ZSTD
            ? new ZstdDecompressor()
            : this == LZ4 ? new Lz4Decompressor() : new SnappyDecompressor();
    try {
      return codec.decompress(in, from, length, out, at, room);
    } catch (RuntimeException e) {
      throw new IOException("its compressed pixels are garbled", e);
    }
  }

  /** For zlib, gzip, xz and bzip2. */
  public InputStream expanding(InputStream in) throws IOException {
    InputStream buffered = new BufferedInputStream(in, 1 << 16);
    return switch (this) {
      case GZIP -> new GZIPInputStream(buffered, 1 << 16);
      case XZ -> new XZInputStream(buffered, XZ_KILOBYTES, BasicArrayCache.getInstance());
      case BZIP2 -> new BZip2CompressorInputStream(buffered);
      default -> new InflaterInputStream(buffered);
    };
  }
}
