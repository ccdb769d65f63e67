package org.diffeoj.io.format;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.WideIntegers;

/** Moves uncompressed planes between arrays and files, in pieces that stay in the cache. */
public final class RawPlanes {
  private static final int PIECE = 1 << 16;

  private final SampleType type;
  private final WideIntegers integers;
  private final ByteBuffer buffer;

  /** For planes of {@code pixels} pixels. Serves one thread at a time. */
  public RawPlanes(SampleType type, WideIntegers integers, ByteOrder order, int pixels) {
    this.type = type;
    this.integers = integers;
    this.buffer = ByteBuffer.allocate(Math.min(PIECE, pixels) * type.bytes).order(order);
  }

  /** Fills {@code count} pixels of a plane, starting at {@code at}. */
  public void read(DataInput in, Object plane, int at, int count) throws IOException {
    for (int done = 0; done < count; done += PIECE) {
      int piece = Math.min(PIECE, count - done);
      in.readFully(buffer.array(), 0, piece * type.bytes);
      type.read(buffer, plane, at + done, piece, integers);
    }
  }

  public void write(Object plane, int count, DataOutput out) throws IOException {
    for (int done = 0; done < count; done += PIECE) {
      int piece = Math.min(PIECE, count - done);
      type.write(plane, done, piece, integers, buffer);
      out.write(buffer.array(), 0, piece * type.bytes);
    }
  }
}
