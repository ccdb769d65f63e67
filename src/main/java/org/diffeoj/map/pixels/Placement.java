package org.diffeoj.map.pixels;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.diffeoj.grid.Region;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/**
 * Finds where an image lies on one that was registered.
 *
 * <p>An image that states its own origin or orientation lies where it says. Most do not, and label
 * images often lose even their pixel size: those cover the registered image from edge to edge,
 * which is also how ImageJ scales.
 */
public final class Placement {
  /** The share by which two calibrated extents may differ, beyond the rounding to whole pixels. */
  private static final double TOLERANCE = 0.01;

  private Placement() {}

  /** Whether an image shows the registered one's field of view. */
  public static boolean fits(Geometry image, Geometry registered) {
    if (image.dimensions() != registered.dimensions()) {
      return false;
    }
    if (Arrays.equals(image.size(), registered.size()) || liesWhereItSays(image, registered)) {
      return true;
    }
    return bothCalibrated(image, registered)
        ? sameExtent(image, registered)
        : sameShape(image.size(), registered.size());
  }

  /** From the indices of an image that {@link #fits} to those of the registered one. */
  public static Affine of(Geometry image, Geometry registered) {
    return liesWhereItSays(image, registered)
        ? byCalibration(image, registered)
        : covering(image, registered);
  }

  /** Whether a position lies in an image, or within a pixel of it. */
  public static boolean holds(Geometry image, double[] position) {
    double[] at = image.indexToWorld().inverse().apply(position);
    return IntStream.range(0, at.length).allMatch(a -> at[a] >= -1 && at[a] <= image.size()[a]);
  }

  /** The size, and the extent if there is a calibration. */
  public static String describe(Geometry geometry) {
    StringBuilder text = new StringBuilder(geometry + " pixels");
    if (isCalibrated(geometry)) {
      for (int a = 0; a < geometry.dimensions(); a++) {
        text.append(a == 0 ? " (" : " x ").append((float) extent(geometry, a));
      }
      text.append(' ').append(geometry.unit()).append(')');
    }
    return text.toString();
  }

  /** The same field of view, divided into another number of pixels. */
  private static Geometry resized(Geometry geometry, int... size) {
    if (Arrays.equals(size, geometry.size())) {
      return geometry;
    }
    Geometry plain = Geometry.of(size);
    if (!isCalibrated(geometry)) {
      return plain;
    }
    double[] spacing = new double[size.length];
    Arrays.setAll(spacing, a -> extent(geometry, a) / size[a]);
    Geometry scaled = plain.withSpacing(geometry.unit(), spacing);
    if (!isPlaced(geometry)) {
      return scaled;
    }
    double[] origin = covering(plain, geometry).then(geometry.indexToWorld()).shift();
    return scaled
        .withDirection(geometry.direction())
        .withOrigin(origin)
        .withSpace(geometry.space());
  }

  /** The same field of view and coordinates, in at most so many pixels along each axis. */
  public static Geometry reduced(Geometry whole, int side) {
    double factor = Math.min(1, (double) side / Arrays.stream(whole.size()).max().orElseThrow());
    Geometry plain =
        Geometry.of(
            Arrays.stream(whole.size())
                .map(own -> (int) Math.max(1, Math.round(factor * own)))
                .toArray());
    return plain
        .withSpacing(
            whole.unit(),
            IntStream.range(0, plain.dimensions())
                .mapToDouble(a -> extent(whole, a) / plain.size()[a])
                .toArray())
        .withDirection(whole.direction())
        .withOrigin(covering(plain, whole).then(whole.indexToWorld()).shift());
  }

  /** As {@link #of}, between calibrated coordinates. */
  public static Affine worldToWorld(Geometry image, Geometry registered) {
    return image
        .indexToWorld()
        .inverse()
        .then(of(image, registered))
        .then(registered.indexToWorld());
  }

  /**
   * Two images as they lie before registration: where their calibrations put them or, if those
   * cannot be compared or set them apart, stretched over each other.
   */
  public static Affine unregistered(Geometry reference, Geometry template) {
    boolean meet =
        Units.comparable(reference.unit(), template.unit()) && centreLiesIn(reference, template);
    Affine indices = meet ? byCalibration(reference, template) : covering(reference, template);
    return reference.indexToWorld().inverse().then(indices).then(template.indexToWorld());
  }

  /** From an image's indices to the registered one's, with their outer edges together. */
  public static Affine covering(Geometry image, Geometry registered) {
    double[] scale = new double[image.dimensions()];
    double[] shift = new double[scale.length];
    Arrays.setAll(scale, a -> (double) registered.size()[a] / image.size()[a]);
    Arrays.setAll(shift, a -> (scale[a] - 1) / 2);
    return Affine.diagonal(scale, shift);
  }

  /** The target, with pixels as much finer or coarser as a placed image's are. */
  public static Geometry scaledLike(Geometry target, Affine placement) {
    int[] size = target.size();
    for (int a = 0; a < size.length; a++) {
      double squares = 0;
      for (int c = 0; c < size.length; c++) {
        squares += placement.get(a, c) * placement.get(a, c);
      }
      size[a] = (int) Math.max(1, Math.round(size[a] / Math.sqrt(squares)));
    }
    return resized(target, size);
  }

  /** A position that misses the registered image altogether belongs to some other system. */
  private static boolean liesWhereItSays(Geometry image, Geometry registered) {
    return isPlaced(image)
        && bothCalibrated(image, registered)
        && !image.equals(registered)
        && centreLiesIn(image, registered);
  }

  private static boolean centreLiesIn(Geometry image, Geometry registered) {
    double[] centre = new double[image.dimensions()];
    Arrays.setAll(centre, a -> (image.size()[a] - 1) / 2.0);
    double[] there = byCalibration(image, registered).apply(centre);
    for (int a = 0; a < there.length; a++) {
      if (there[a] < -0.5 || there[a] > registered.size()[a] - 0.5) {
        return false;
      }
    }
    return true;
  }

  private static Affine byCalibration(Geometry image, Geometry registered) {
    double factor = Units.factor(image.unit(), registered.unit());
    return image
        .indexToWorld()
        .then(Affine.scaling(image.dimensions(), factor))
        .then(registered.indexToWorld().inverse());
  }

  private static boolean sameExtent(Geometry image, Geometry registered) {
    double factor = Units.factor(image.unit(), registered.unit());
    for (int a = 0; a < image.dimensions(); a++) {
      double spacing = factor * image.spacing()[a];
      double known = registered.spacing()[a];
      double wanted = extent(registered, a);
      // Scaling rounds to whole pixels, but with the same pixels any difference is a crop.
      double rounding =
          Math.abs(spacing - known) < 1e-4 * known
              ? known / 2
              : Math.max(spacing, known) + TOLERANCE * wanted;
      if (Math.abs(factor * extent(image, a) - wanted) > rounding) {
        return false;
      }
    }
    return true;
  }

  /** Whether one factor scales all axes; volumes are also often scaled within their slices only. */
  private static boolean sameShape(int[] size, int[] registered) {
    for (int a = 1; a < size.length; a++) {
      double mismatch =
          Math.abs((double) size[a] * registered[0] - (double) size[0] * registered[a]);
      double rounding = Math.max(size[0] + size[a], registered[0] + registered[a]);
      if (mismatch >= rounding && !(a == 2 && size[a] == registered[a])) {
        return false;
      }
    }
    return true;
  }

  private static double extent(Geometry geometry, int axis) {
    return geometry.size()[axis] * geometry.spacing()[axis];
  }

  private static boolean bothCalibrated(Geometry first, Geometry second) {
    return isCalibrated(first)
        && isCalibrated(second)
        && Units.comparable(first.unit(), second.unit());
  }

  private static boolean isCalibrated(Geometry geometry) {
    return isPlaced(geometry)
        || !geometry.unit().equals(Geometry.PIXEL)
        || differ(geometry.spacing(), Geometry.of(geometry.size()).spacing());
  }

  private static boolean isPlaced(Geometry geometry) {
    Geometry plain = Geometry.of(geometry.size());
    return differ(geometry.origin(), plain.origin())
        || differ(geometry.direction(), plain.direction());
  }

  /** Unlike {@link Arrays#equals}, this takes −0 for 0. */
  private static boolean differ(double[] first, double[] second) {
    for (int i = 0; i < first.length; i++) {
      if (first[i] != second[i]) {
        return true;
      }
    }
    return false;
  }

  /** An interval of an image's pixels, counted from 0, at its place in the whole. */
  public static Geometry crop(Geometry whole, Interval region) {
    return Geometry.of(Intervals.dimensionsAsIntArray(region))
        .withSpacing(whole.unit(), whole.spacing())
        .withDirection(whole.direction())
        .withOrigin(whole.indexToWorld().apply(region.minAsDoubleArray()))
        .withSpace(whole.space());
  }

  public static Interval interval(Region region) {
    return FinalInterval.createMinSize(
        Arrays.stream(region.min()).asLongStream().toArray(),
        Arrays.stream(region.size()).asLongStream().toArray());
  }

  /** The position of an image's middle. */
  public static double[] centre(Geometry image) {
    return image
        .indexToWorld()
        .apply(Arrays.stream(image.size()).mapToDouble(n -> (n - 1) / 2.0).toArray());
  }
}
