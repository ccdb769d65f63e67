package org.diffeoj.imagej;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.diffeoj.InputException;
import org.diffeoj.text.Names;

/**
 * How a file stores a pixel, and how that becomes an element of one of ImageJ's four kinds of
 * plane. Signed values of up to 16 bits are held plus 32768, and wider ones as floats.
 */
public enum SampleType {
  UINT8(1, 8),
  INT8(1, 16),
  UINT16(2, 16),
  INT16(2, 16),
  UINT32(4, 32),
  INT32(4, 32),
  INT64(8, 32),
  FLOAT16(2, 32),
  FLOAT32(4, 32),
  FLOAT64(8, 32),
  RGB(3, 24);

  /** What ImageJ adds to a signed 16-bit value. */
  static final int SIGNED_SHIFT = 32768;

  /** The size of a pixel in a file. */
  public final int bytes;

  /** ImageJ's name for the kind of plane: 8, 16, 24 or 32. */
  public final int bitDepth;

  SampleType(int bytes, int bitDepth) {
    this.bytes = bytes;
    this.bitDepth = bitDepth;
  }

  /** The type in which pixels of this type are written back. */
  SampleType written() {
    return this == INT8 ? INT16 : this == FLOAT16 || this == FLOAT64 ? FLOAT32 : this;
  }

  public boolean isWideInteger() {
    return this == UINT32 || this == INT32 || this == INT64;
  }

  public Object newPlane(int pixels) {
    return switch (bitDepth) {
      case 8 -> new byte[pixels];
      case 16 -> new short[pixels];
      case 24 -> new int[pixels];
      default -> new float[pixels];
    };
  }

  /** Fills {@code count} pixels of a plane, starting at {@code at}, from the start of a buffer. */
  public void read(ByteBuffer in, Object plane, int at, int count, WideIntegers integers) {
    switch (this) {
      case UINT8 -> in.get(0, (byte[]) plane, at, count);
      case UINT16 -> in.asShortBuffer().get((short[]) plane, at, count);
      case FLOAT32 -> in.asFloatBuffer().get((float[]) plane, at, count);
      case INT8, INT16 -> {
        short[] pixels = (short[]) plane;
        for (int i = 0; i < count; i++) {
          pixels[at + i] = (short) ((this == INT8 ? in.get(i) : in.getShort(2 * i)) + SIGNED_SHIFT);
        }
      }
      case RGB -> readColours(in, (int[]) plane, at, count);
      case UINT32, INT32, INT64, FLOAT16, FLOAT64 -> {
        float[] pixels = (float[]) plane;
        for (int i = 0; i < count; i++) {
          pixels[at + i] = value(in, i, integers);
        }
      }
    }
  }

  /** The value of one sample of a buffer. */
  public float value(ByteBuffer in, int i, WideIntegers integers) {
    return switch (this) {
      case UINT8, RGB -> in.get(i) & 0xff;
      case INT8 -> in.get(i);
      case UINT16 -> in.getChar(2 * i);
      case INT16 -> in.getShort(2 * i);
      case FLOAT16 -> halfToFloat(in.getShort(2 * i));
      case FLOAT32 -> in.getFloat(4 * i);
      case FLOAT64 -> (float) in.getDouble(8 * i);
      case UINT32, INT32, INT64 -> integers.toFloat(integer(in, i));
    };
  }

  /** The reverse of {@link #read}. */
  public void write(Object plane, int at, int count, WideIntegers integers, ByteBuffer out) {
    switch (this) {
      case UINT8 -> out.put(0, (byte[]) plane, at, count);
      case UINT16 -> out.asShortBuffer().put((short[]) plane, at, count);
      case FLOAT32 -> out.asFloatBuffer().put((float[]) plane, at, count);
      case INT16 -> {
        short[] pixels = (short[]) plane;
        for (int i = 0; i < count; i++) {
          out.putShort(2 * i, (short) (pixels[at + i] - SIGNED_SHIFT));
        }
      }
      case RGB -> writeColours((int[]) plane, at, count, out);
      case UINT32, INT32, INT64 -> {
        float[] pixels = (float[]) plane;
        for (int i = 0; i < count; i++) {
          putInteger(integers.toLong(pixels[at + i]), i, out);
        }
      }
      case INT8, FLOAT16, FLOAT64 -> throw new IllegalStateException(this + " is only ever read");
    }
  }

  private long integer(ByteBuffer in, int i) {
    if (this == INT64) {
      return in.getLong(8 * i);
    }
    return this == INT32 ? in.getInt(4 * i) : Integer.toUnsignedLong(in.getInt(4 * i));
  }

  private void putInteger(long value, int i, ByteBuffer out) {
    if (this == INT64) {
      out.putLong(8 * i, value);
    } else if (value == (this == INT32 ? (int) value : value & 0xffffffffL)) {
      out.putInt(4 * i, (int) value);
    } else {
      throw new InputException(
          "The value " + value + " does not fit 32-bit integer pixels. Use 64-bit NIfTI (.nii).");
    }
  }

  private static void readColours(ByteBuffer buffer, int[] pixels, int at, int count) {
    int start = buffer.arrayOffset();
    byte[] in = buffer.array();
    for (int i = 0, b = start; i < count; i++, b += 3) {
      pixels[at + i] = colour(in[b], in[b + 1], in[b + 2]);
    }
  }

  private static void writeColours(int[] pixels, int at, int count, ByteBuffer buffer) {
    int start = buffer.arrayOffset();
    byte[] out = buffer.array();
    for (int i = 0, b = start; i < count; i++, b += 3) {
      int colour = pixels[at + i];
      out[b] = (byte) (colour >> 16);
      out[b + 1] = (byte) (colour >> 8);
      out[b + 2] = (byte) colour;
    }
  }

  /** An opaque RGB pixel, from the low byte of each argument. */
  public static int colour(int red, int green, int blue) {
    return 0xff000000 | (red & 0xff) << 16 | (green & 0xff) << 8 | (blue & 0xff);
  }

  /**
   * By NumPy's name, such as uint16. The top bit of uint64 is taken for a sign, and is written back
   * as it was.
   */
  public static Optional<SampleType> named(String name) {
    return Arrays.stream(values())
        .filter(
            type -> type != RGB && Names.of(type).equals(name.equals("uint64") ? "int64" : name))
        .findFirst();
  }

  /** IEEE's half precision, which Java knows from release 20 on. */
  public static float halfToFloat(short half) {
    int rest = (half & 0x7fff) << 13;
    float size =
        rest >= 0x7c00 << 13
            ? Float.intBitsToFloat(0x7f800000 | rest)
            : Float.intBitsToFloat(rest) * 0x1p112f;
    return half < 0 ? -size : size;
  }
}
