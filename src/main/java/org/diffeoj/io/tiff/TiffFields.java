package org.diffeoj.io.tiff;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.diffeoj.imagej.SampleType;

/** A directory that is being written, big-endian, for TIFF or BigTIFF. */
final class TiffFields {
  private final boolean big;
  private final SortedMap<Integer, Field> fields = new TreeMap<>();

  private record Field(int type, int count, byte[] bytes) {}

  TiffFields(boolean big) {
    this.big = big;
  }

  /** The start of a file whose first directory lies at an offset. */
  static byte[] header(boolean big, long first) {
    ByteBuffer header = ByteBuffer.allocate(big ? 16 : 8).put(new byte[] {'M', 'M'});
    return (big
            ? header.putShort((short) 43).putInt(8 << 16).putLong(first)
            : header.putShort((short) 42).putInt((int) first))
        .array();
  }

  /** Says how large the image is, and what its pixels are. */
  TiffFields image(int width, int height, SampleType type) {
    boolean rgb = type == SampleType.RGB;
    ints(TiffFile.WIDTH, width).ints(TiffFile.HEIGHT, height);
    shorts(TiffFile.BITS_PER_SAMPLE, rgb ? new int[] {8, 8, 8} : new int[] {8 * type.bytes});
    shorts(TiffFile.PHOTOMETRIC, rgb ? TiffFile.RGB : TiffFile.BLACK_IS_ZERO);
    shorts(TiffFile.SAMPLES_PER_PIXEL, rgb ? 3 : 1);
    if (type == SampleType.FLOAT32 || type == SampleType.INT16 || type == SampleType.INT32) {
      shorts(TiffFile.SAMPLE_FORMAT, type == SampleType.FLOAT32 ? 3 : 2);
    }
    return this;
  }

  TiffFields shorts(int tag, int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * values.length);
    for (int value : values) {
      bytes.putShort((short) value);
    }
    return put(tag, 3, values.length, bytes.array());
  }

  TiffFields ints(int tag, int... values) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * values.length);
    bytes.asIntBuffer().put(values);
    return put(tag, 4, values.length, bytes.array());
  }

  /** As wide as the file's offsets. */
  TiffFields offsets(int tag, long... values) {
    ByteBuffer bytes = ByteBuffer.allocate(offsetBytes() * values.length);
    for (long value : values) {
      putOffset(value, bytes);
    }
    return put(tag, big ? 16 : 4, values.length, bytes.array());
  }

  TiffFields bytes(int tag, byte[] values) {
    return put(tag, 1, values.length, values);
  }

  TiffFields description(String text) {
    byte[] bytes = (text + '\0').getBytes(StandardCharsets.UTF_8);
    return put(TiffFile.DESCRIPTION, 2, bytes.length, bytes);
  }

  /** The fraction nearest to 1 / size, from the continued fraction p / q of the size. */
  TiffFields reciprocal(int tag, double size) {
    double[] p = {0, 1};
    double[] q = {1, 0};
    for (double rest = size; p[1] / q[1] != size; rest = 1 / (rest - Math.floor(rest))) {
      double nextP = Math.floor(rest) * p[1] + p[0];
      double nextQ = Math.floor(rest) * q[1] + q[0];
      if (!(Math.max(nextP, nextQ) <= Integer.MAX_VALUE)) {
        break;
      }
      p = new double[] {p[1], nextP};
      q = new double[] {q[1], nextQ};
    }
    return put(tag, 5, 1, ByteBuffer.allocate(8).putInt((int) q[1]).putInt((int) p[1]).array());
  }

  /** The directory as it will lie at offset {@code at}, followed by its longer values. */
  byte[] toBytes(long at, long next) {
    int wide = offsetBytes();
    ByteBuffer table = ByteBuffer.allocate((big ? 8 : 2) + (4 + 2 * wide) * fields.size() + wide);
    ByteArrayOutputStream values = new ByteArrayOutputStream();
    table.position(big ? 6 : 0).putShort((short) fields.size());
    fields.forEach(
        (tag, field) -> {
          putOffset(field.count, table.putShort(tag.shortValue()).putShort((short) field.type));
          if (field.bytes.length <= wide) {
            table.put(Arrays.copyOf(field.bytes, wide));
          } else {
            putOffset(at + table.capacity() + values.size(), table);
            values.writeBytes(Arrays.copyOf(field.bytes, (field.bytes.length + 1) & ~1));
          }
        });
    putOffset(next, table);
    return ByteBuffer.allocate(table.capacity() + values.size())
        .put(table.array())
        .put(values.toByteArray())
        .array();
  }

  int length() {
    return toBytes(0, 0).length;
  }

  private TiffFields put(int tag, int type, int count, byte[] bytes) {
    fields.put(tag, new Field(type, count, bytes));
    return this;
  }

  private int offsetBytes() {
    return big ? 8 : 4;
  }

  private void putOffset(long value, ByteBuffer out) {
    if (big) {
      out.putLong(value);
    } else {
      out.putInt((int) value);
    }
  }
}
