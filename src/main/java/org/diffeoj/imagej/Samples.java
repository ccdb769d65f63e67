package org.diffeoj.imagej;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * What the numbers in an image's planes mean: value = offset + slope × number. That covers signed
 * 16-bit pixels and ImageJ's straight-line calibration, which its DICOM reader sets.
 */
public record Samples(SampleType type, double offset, double slope, WideIntegers integers) {
  private static final String PROPERTY = "DiffeoJ.samples";

  /** The pixels of a file of this type. */
  public static Samples of(SampleType type) {
    SampleType written = type.written();
    double offset = written == SampleType.INT16 ? -SampleType.SIGNED_SHIFT : 0;
    return new Samples(written, offset, 1, new WideIntegers());
  }

  static Samples of(ImagePlus image) {
    int bitDepth = image.getBitDepth();
    if (bitDepth == 32) {
      return image.getProperty(PROPERTY) instanceof Samples wide ? wide : of(SampleType.FLOAT32);
    }
    if (bitDepth == 24) {
      return of(SampleType.RGB);
    }
    SampleType type = bitDepth == 8 ? SampleType.UINT8 : SampleType.UINT16;
    Calibration calibration = image.getCalibration();
    double[] line = calibration.getCoefficients();
    if (calibration.getFunction() != Calibration.STRAIGHT_LINE || line == null || line[1] == 0) {
      return of(type);
    }
    return bitDepth == 16 && line[0] == -SampleType.SIGNED_SHIFT && line[1] == 1
        ? of(SampleType.INT16)
        : new Samples(type, line[0], line[1], new WideIntegers());
  }

  /** Makes {@link #of(ImagePlus)} find this again. */
  void applyTo(ImagePlus image) {
    if (type == SampleType.INT16) {
      image.getLocalCalibration().setSigned16BitCalibration();
    } else if (type.isWideInteger()) {
      image.setProperty(PROPERTY, this);
    }
  }

  /** Whether the numbers in a plane differ from their values. */
  public boolean isScaled() {
    return offset != 0 || slope != 1;
  }

  /** The same, but for the offset by which ImageJ holds signed 16 bits. Such values need floats. */
  public boolean isCalibrated() {
    return isScaled() && type != SampleType.INT16;
  }

  /** The values of a plane that is not RGB, in a new array unless it holds them already. */
  public float[] values(Object plane) {
    if (plane instanceof byte[] bytes) {
      float[] values = new float[bytes.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) (offset + slope * (bytes[i] & 0xff));
      }
      return values;
    }
    if (plane instanceof short[] shorts) {
      float[] values = new float[shorts.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) (offset + slope * (shorts[i] & 0xffff));
      }
      return values;
    }
    return (float[]) plane;
  }

  /** As {@link #values}, scaled as a medical header asks. May reuse the plane. */
  public float[] rescaled(Object plane, double factor, double intercept) {
    float[] values = values(plane);
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (intercept + factor * values[i]);
    }
    return values;
  }

  /** Values as a file holds them, rounded and clamped to the type. */
  public ByteBuffer toBytes(float[][] channels, ByteOrder order) {
    int count = channels[0].length;
    ByteBuffer bytes = ByteBuffer.allocate(count * type.bytes).order(order);
    type.write(plane(channels, 0, count), 0, count, integers, bytes);
    return bytes;
  }

  /** A new plane of {@code count} values from {@code at} on, rounded and clamped to the type. */
  Object plane(float[][] channels, int at, int count) {
    float[] values = channels[0];
    Object plane = type.newPlane(count);
    float shift = (float) -offset;
    float scale = (float) (1 / slope);
    if (plane instanceof byte[] bytes) {
      for (int i = 0; i < count; i++) {
        bytes[i] = (byte) round(values[at + i], shift, scale, 0xff);
      }
    } else if (plane instanceof short[] shorts) {
      for (int i = 0; i < count; i++) {
        shorts[i] = (short) round(values[at + i], shift, scale, 0xffff);
      }
    } else if (plane instanceof int[] colours) {
      float[] green = channels[1];
      float[] blue = channels[2];
      for (int i = 0; i < count; i++) {
        colours[i] =
            SampleType.colour(
                round(values[at + i], 0, 1, 0xff),
                round(green[at + i], 0, 1, 0xff),
                round(blue[at + i], 0, 1, 0xff));
      }
    } else if (type.isWideInteger()) {
      float[] whole = (float[]) plane;
      float least = type == SampleType.UINT32 ? 0 : Float.NEGATIVE_INFINITY;
      for (int i = 0; i < count; i++) {
        whole[i] = Math.max(least, (float) Math.rint(values[at + i]));
      }
    } else {
      System.arraycopy(values, at, plane, 0, count);
    }
    return plane;
  }

  private static int round(float value, float shift, float scale, int max) {
    return Math.max(0, Math.min(max, (int) ((value + shift) * scale + 0.5f)));
  }
}
