package org.diffeoj.io.zarr;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.stream.IntStream;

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
    shard.seek(
        (indexFirst ? 0 : shard.length() - ENTRY * entries - (checksummed ? 4 : 0))
            + ENTRY * entry);
    long[] place = {Long.reverseBytes(shard.readLong()), Long.reverseBytes(shard.readLong())};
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
