package org.diffeoj.io.zarr;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32C;
import org.diffeoj.InputException;
import org.diffeoj.io.format.Compression;
import org.diffeoj.text.Names;

/** The compressions and checksums around a chunk's bytes, the innermost first. */
record ChunkCodecs(List<String> names) {
  private static final Set<String> KNOWN =
      Set.of("blosc", "zstd", "gzip", "zlib", "lz4", "xz", "bzip2", "crc32c");

  /** Refuses a codec by its name, before any chunk is read. */
  static ChunkCodecs of(Path array, List<Json> codecs) {
    List<String> names = new ArrayList<>();
    for (Json codec : codecs) {
      String name =
          codec
              .get("name")
              .or(codec.get("id"))
              .or(codec.get("type"))
              .text("unnamed")
              .replace("numcodecs.", "")
              .replace("bz2", "bzip2")
              .replace("lzma", "xz");

      // N5's lz4 is Java's stream format.
      if ((!KNOWN.contains(name) && !name.equals("raw"))
          || (name.equals("lz4") && codec.get("type").exists())) {
        throw new InputException(
            "Cannot read '"
                + array
                + "': it uses the codec "
                + name
                + ". Save it with zstd, gzip, or Blosc with lz4 or zstd.");
      }
      if (!name.equals("raw")) {
        names.add(codec.get("useZlib").text("").equals("true") ? "zlib" : name);
      }
    }
    return new ChunkCodecs(names);
  }

  /** Exactly {@code length} bytes. */
  byte[] decode(byte[] stored, int length) throws IOException {
    byte[] bytes = stored;
    try {
      for (int i = names.size() - 1; i >= 0; i--) {
        int room = i == 0 ? length : length + length / 8 + 1024;
        bytes =
            switch (names.get(i)) {
              case "blosc" -> Blosc.expand(bytes, room);
              case "crc32c" -> checked(bytes);
              default -> expanded(Names.constant(Compression.class, names.get(i)), bytes, room);
            };
      }
    } catch (RuntimeException e) {
      throw new IOException("it is garbled", e);
    }
    if (bytes.length != length) {
      throw new IOException("it has " + bytes.length + " bytes instead of " + length);
    }
    return bytes;
  }

  private static byte[] expanded(Compression compression, byte[] bytes, int room)
      throws IOException {
    int header = compression == Compression.LZ4 ? Integer.BYTES : 0;
    byte[] out = new byte[room];
    int count = compression.expand(bytes, header, bytes.length - header, out, 0, room);
    return count == room ? out : Arrays.copyOf(out, count);
  }

  private static byte[] checked(byte[] bytes) throws IOException {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, bytes.length - 4);
    if ((int) checksum.getValue()
        != ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - 4)) {
      throw new IOException("its checksum is wrong");
    }
    return Arrays.copyOf(bytes, bytes.length - 4);
  }
}
