package org.diffeoj.io.zarr;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.diffeoj.io.format.StoredArray;

/**
 * Zarr's files of many chunks, with an index of where each lies.
 *
 * @param chunks in a shard, along each axis
 */
record Shards(int[] chunks, boolean indexFirst, boolean checksummed) {
  private static final int ENTRY = 16;

  /** The index of the shard that holds a chunk. */
  int[] holding(int[] chunk) {
    return IntStream.range(0, chunks.length).map(a -> chunk[a] / chunks[a]).toArray();
  }

  /** A chunk's offset and length, both −1 if it is not stored. */
  long[] place(RandomAccessFile shard, int[] chunk) throws IOException {
    long entry = 0;
    long entries = 1;
    for (int a = 0; a < chunks.length; a++) {
      entry = entry * chunks[a] + chunk[a] % chunks[a];
      entries *= chunks[a];
    }
    long bytes = ENTRY * entries + (checksummed ? Integer.BYTES : 0);
    if (bytes > Math.min(shard.length(), StoredArray.MAX_CHUNK_BYTES) || bytes < ENTRY) {
      throw new IOException("its index is cut short");
    }
    byte[] index = new byte[(int) bytes];
    shard.seek(indexFirst ? 0 : shard.length() - bytes);
    shard.readFully(index);
    ByteBuffer in = ByteBuffer.wrap(index).order(ByteOrder.LITTLE_ENDIAN);
    CRC32C crc = new CRC32C();
    crc.update(index, 0, ENTRY * (int) entries);
    if (checksummed && in.getInt(ENTRY * (int) entries) != (int) crc.getValue()) {
      throw new IOException("its index does not match its checksum");
    }
    long[] place = {in.getLong(ENTRY * (int) entry), in.getLong(ENTRY * (int) entry + Long.BYTES)};
    boolean absent = place[0] == -1 && place[1] == -1;
    if (!absent
        && (place[0] < 0
            || place[1] < 1
            || place[1] > Math.min(Integer.MAX_VALUE - 8, shard.length() - place[0]))) {
      throw new IOException("its index is garbled, or it is cut short");
    }
    return place;
  }
}
