package org.diffeoj.transform;

import java.util.Arrays;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.diffeoj.InputException;

/**
 * A 2D or 3D ImgLib2 image of one or more channels, placed in space. Its pixels are never changed;
 * a registration works on a copy of them as floats. NaN marks a pixel without data.
 */
public final class Image {
  private final Geometry geometry;
  private final List<RandomAccessibleInterval<? extends RealType<?>>> channels;

  private Image(
      Geometry geometry, List<? extends RandomAccessibleInterval<? extends RealType<?>>> channels) {
    this.geometry = geometry;
    this.channels = List.copyOf(channels);
    if (channels.isEmpty()) {
      throw new InputException("An image needs at least one channel.");
    }
    for (RandomAccessibleInterval<?> channel : channels) {
      if (!Arrays.equals(sizeOf(channel), geometry.size())) {
        throw new InputException(
            "A channel has the size "
                + Arrays.toString(sizeOf(channel))
                + ", but its geometry says "
                + geometry
                + ". Pass one 2D or 3D view per channel.");
      }
    }
  }

  /**
   * One uncalibrated channel. Every axis counts as space, so give a {@code Dataset} channel by
   * channel, with a geometry.
   */
  public static Image of(RandomAccessibleInterval<? extends RealType<?>> pixels) {
    return of(Geometry.of(sizeOf(pixels)), pixels);
  }

  /** One channel with a calibration. */
  public static Image of(
      Geometry geometry, RandomAccessibleInterval<? extends RealType<?>> pixels) {
    return new Image(geometry, List.of(pixels));
  }

  /** Several channels of the same size. */
  public static Image of(
      Geometry geometry, List<? extends RandomAccessibleInterval<? extends RealType<?>>> channels) {
    return new Image(geometry, channels);
  }

  /** Where the pixels lie. */
  public Geometry geometry() {
    return geometry;
  }

  /** The channels, as they were given. */
  public List<RandomAccessibleInterval<? extends RealType<?>>> channels() {
    return channels;
  }

  private static int[] sizeOf(RandomAccessibleInterval<?> pixels) {
    int[] size = new int[pixels.numDimensions()];
    for (int a = 0; a < size.length; a++) {
      size[a] = Math.toIntExact(pixels.dimension(a));
    }
    return size;
  }
}
