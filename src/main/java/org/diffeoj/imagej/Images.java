package org.diffeoj.imagej;

import ij.ImagePlus;
import ij.ImageStack;
import java.util.ArrayList;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.basictypeaccess.array.ByteArray;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.basictypeaccess.array.ShortArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Fraction;
import org.diffeoj.InputException;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/**
 * Turns ImageJ's images into DiffeoJ's. Plain 8-, 16- and 32-bit planes are wrapped as they are.
 * Packed colours and signed or calibrated values are unpacked once, so that later loops read plain
 * arrays. The way back is {@link Layout}.
 */
public final class Images {
  private Images() {}

  /** The size, calibration and orientation; 3D if the image has several slices. */
  public static Geometry geometry(ImagePlus image) {
    return Calibrations.geometry(image);
  }

  /**
   * All channels of one frame, counted from 0. RGB gives three channels, and indexed colour its
   * indices.
   */
  public static Image frame(ImagePlus image, int frame) {
    return read(image, geometry(image), 0, frame, false);
  }

  /** One slice of one frame as a 2D image, both counted from 0. */
  public static Image section(ImagePlus image, int slice, int frame) {
    return read(image, Calibrations.inPlane(geometry(image)), slice, frame, false);
  }

  /** As {@link #frame}, but indexed colour gives the red, green and blue that it shows. */
  public static Image forMatching(ImagePlus image, int frame) {
    return read(image, geometry(image), 0, frame, Appearance.isIndexed(image));
  }

  /** As {@link #section}, with indexed colour as in {@link #forMatching}. */
  public static Image sectionForMatching(ImagePlus image, int slice, int frame) {
    Geometry section = Calibrations.inPlane(geometry(image));
    return read(image, section, slice, frame, Appearance.isIndexed(image));
  }

  private static Image read(
      ImagePlus image, Geometry geometry, int firstSlice, int frame, boolean throughPalette) {
    int depth = geometry.grid().size(2);
    ImageStack stack = image.getImageStack();
    Samples samples = Samples.of(image);
    List<RandomAccessibleInterval<? extends RealType<?>>> channels = new ArrayList<>();
    for (int c = 0; c < image.getNChannels(); c++) {
      Object[] planes = new Object[depth];
      for (int z = 0; z < depth; z++) {
        Parallel.checkCancelled();
        int slice = frame * image.getNSlices() + firstSlice + z;
        planes[z] = plane(image, stack, slice * image.getNChannels() + c);
      }
      if (throughPalette || samples.type() == SampleType.RGB) {
        byte[] palette =
            throughPalette ? Appearance.colours(Appearance.of(image).lutOf(c)) : new byte[0];
        for (int primary = 0; primary < 3; primary++) {
          channels.add(wrap(geometry, primaries(planes, primary, palette)));
        }
      } else {
        for (int z = 0; z < depth && samples.isScaled(); z++) {
          planes[z] = samples.values(planes[z]);
        }
        channels.add(wrap(geometry, planes));
      }
    }
    return Image.of(geometry, channels);
  }

  /** A plane, counted from 0. A virtual stack may have lost its file. */
  public static Object plane(ImagePlus image, ImageStack stack, int index) {
    Object plane = stack.getPixels(index + 1);
    if (plane == null) {
      throw new InputException(
          "Plane " + (index + 1) + " of '" + image.getTitle() + "' is missing. Open it again.");
    }
    return plane;
  }

  /** Red (0), green (1) or blue (2), from packed colours or from indices into a palette. */
  private static Object[] primaries(Object[] planes, int primary, byte[] palette) {
    Object[] unpacked = new Object[planes.length];
    for (int z = 0; z < planes.length; z++) {
      unpacked[z] =
          planes[z] instanceof int[] colours
              ? unpack(colours, 16 - 8 * primary)
              : lookUp((byte[]) planes[z], palette, 256 * primary);
    }
    return unpacked;
  }

  private static byte[] unpack(int[] colours, int shift) {
    byte[] values = new byte[colours.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (byte) (colours[i] >> shift);
    }
    return values;
  }

  private static byte[] lookUp(byte[] indices, byte[] palette, int start) {
    byte[] values = new byte[indices.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = palette[start + (indices[i] & 0xff)];
    }
    return values;
  }

  private static RandomAccessibleInterval<? extends RealType<?>> wrap(
      Geometry geometry, Object[] planes) {
    long[] size = new long[geometry.dimensions()];
    for (int a = 0; a < size.length; a++) {
      size[a] = geometry.size()[a];
    }
    if (planes[0] instanceof byte[]) {
      List<ByteArray> slices = new ArrayList<>();
      for (Object plane : planes) {
        slices.add(new ByteArray((byte[]) plane));
      }
      PlanarImg<UnsignedByteType, ByteArray> img = new PlanarImg<>(slices, size, new Fraction());
      img.setLinkedType(new UnsignedByteType(img));
      return img;
    }
    if (planes[0] instanceof short[]) {
      List<ShortArray> slices = new ArrayList<>();
      for (Object plane : planes) {
        slices.add(new ShortArray((short[]) plane));
      }
      PlanarImg<UnsignedShortType, ShortArray> img = new PlanarImg<>(slices, size, new Fraction());
      img.setLinkedType(new UnsignedShortType(img));
      return img;
    }
    List<FloatArray> slices = new ArrayList<>();
    for (Object plane : planes) {
      slices.add(new FloatArray((float[]) plane));
    }
    PlanarImg<FloatType, FloatArray> img = new PlanarImg<>(slices, size, new Fraction());
    img.setLinkedType(new FloatType(img));
    return img;
  }
}
