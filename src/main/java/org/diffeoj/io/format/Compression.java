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

/** The general compressions, which several formats share. */
public enum Compression {
  ZLIB,
  GZIP,
  ZSTD,
  LZ4,
  SNAPPY;

  /** Fills up to {@code room} bytes of {@code out}, and returns how many. */
  public int expand(byte[] in, int from, int length, byte[] out, int at, int room)
      throws IOException {
    if (this == ZLIB || this == GZIP) {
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

  /** For zlib and gzip. */
  public InputStream expanding(InputStream in) throws IOException {
    return this == GZIP
        ? new GZIPInputStream(in, 1 << 16)
        : new InflaterInputStream(new BufferedInputStream(in, 1 << 16));
  }
}
