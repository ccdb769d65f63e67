package org.diffeoj.io.format;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Objects;

/**
 * Blosc's own codec, for which Java has no library: runs of literal bytes, and copies of earlier
 * ones.
 */
final class BloscLz {
  private static final int FAR = 8191;

  private BloscLz() {}

  static int expand(byte[] stored, int from, int length, byte[] out, int start, int room)
      throws IOException {
    int at = start;
    try {
      ByteBuffer in = ByteBuffer.wrap(stored, from, length);
      for (int token = in.get() & 31; ; token = in.get() & 0xff) {
        int count = token < 32 ? token + 1 : (token >> 5) + 2;
        for (int more = token >> 5 == 7 ? 255 : 0; more == 255; count += more) {
          more = in.get() & 0xff;
        }
        Objects.checkFromIndexSize(at, count, start + room);
        if (token < 32) {
          in.get(out, at, count);
        } else {
          int near = (token & 31) << 8 | (in.get() & 0xff);
          int back = 1 + (near == FAR ? FAR + in.getChar() : near);
          for (int i = at; i < at + count; i++) {
            out[i] = out[i - back];
          }
        }
        at += count;
        if (!in.hasRemaining()) {
          return at - start;
        }
      }
    } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
      throw new IOException("its compressed pixels are garbled", e);
    }
  }
}
