package org.diffeoj.transform;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.grid.Grid;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Space;
import org.jspecify.annotations.Nullable;

/**
 * Where an image's pixels lie in space: position = origin + direction · (spacing × index).
 *
 * <p>An index names a pixel's centre. An image without orientation has the identity direction;
 * anatomical images use LPS axes, as ITK does. Instances are immutable.
 */
public final class Geometry implements Serializable {
  private static final long serialVersionUID = 1;

  /** The unit of an uncalibrated image. */
  public static final String PIXEL = "pixel";

  /** The most pixels in one channel of one image; padded, it must still fit a Java array. */
  @Internal public static final long MAX_PIXELS = 1_500_000_000L;

  private final int[] size;
  private final double[] spacing;
  private final String unit;
  private final double[] origin;
  private final double[] direction;
  private final Space space;

  private Geometry(
      int[] size, double[] spacing, String unit, double[] origin, double[] direction, Space space) {
    this.space = space;
    int d = size.length;
    require(d == 2 || d == 3, "An image must be 2D or 3D, but this one has " + d + " dimensions.");
    this.size = size.clone();
    this.spacing = spacing.clone();
    this.unit = unit;
    this.origin = origin.clone();
    this.direction = direction.clone();
    require(
        spacing.length == d && origin.length == d && direction.length == d * d,
        "A " + d + "D image needs " + d + " numbers each for spacing, origin and every direction.");
    for (int a = 0; a < d; a++) {
      require(size[a] > 0, "An image needs at least one pixel along each axis.");
      require(
          spacing[a] > 0 && Double.isFinite(spacing[a]),
          "The pixel size " + spacing[a] + " is not a positive number. Correct the calibration.");
      require(
          Double.isFinite(origin[a]),
          "The origin " + origin[a] + " is not a finite number. Correct the calibration.");
    }
    double volume = Math.abs(Affine.of(direction, origin).determinant());
    require(
        volume > 1e-3 && volume < 1e3,
        "The image's axes are not independent unit vectors. Correct its orientation.");
  }

  /** An uncalibrated image of this size: x, y and, in 3D, z. */
  public static Geometry of(int... size) {
    int d = size.length;
    double[] spacing = new double[d];
    double[] direction = new double[d * d];
    for (int a = 0; a < d; a++) {
      spacing[a] = 1;
      direction[a * d + a] = 1;
    }
    return new Geometry(size, spacing, PIXEL, new double[d], direction, Space.PLAIN);
  }

  /** With this distance between pixel centres along each axis. */
  public Geometry withSpacing(String newUnit, double... newSpacing) {
    return new Geometry(size, newSpacing, newUnit, origin, direction, space);
  }

  /** With the first pixel's centre at this position. */
  public Geometry withOrigin(double... newOrigin) {
    return new Geometry(size, spacing, unit, newOrigin, direction, space);
  }

  /** With this d × d matrix, row by row, whose columns are the unit vectors of the image's axes. */
  public Geometry withDirection(double... newDirection) {
    return new Geometry(size, spacing, unit, origin, newDirection, space);
  }

  /** The space plays no part in {@link #equals}. */
  @Internal
  public Geometry withSpace(Space newSpace) {
    return new Geometry(size, spacing, unit, origin, direction, newSpace);
  }

  @Internal
  public Space space() {
    return space;
  }

  /** The number of pixels, however many. */
  @Internal
  public double pixels() {
    return (double) size[0] * size[1] * (size.length == 3 ? size[2] : 1);
  }

  /** Two or three. */
  public int dimensions() {
    return size.length;
  }

  /** The number of pixels along each axis. */
  public int[] size() {
    return size.clone();
  }

  /** The distance between pixel centres along each axis. */
  public double[] spacing() {
    return spacing.clone();
  }

  /** The unit of spacing and origin. */
  public String unit() {
    return unit;
  }

  /** The position of the first pixel's centre. */
  public double[] origin() {
    return origin.clone();
  }

  /** See {@link #withDirection}. */
  public double[] direction() {
    return direction.clone();
  }

  @Internal
  public Affine indexToWorld() {
    return indexToAxes().then(axesToWorld());
  }

  /** To lengths along the image's own axes, from the centre of its first pixel. */
  @Internal
  public Affine indexToAxes() {
    return Affine.diagonal(spacing, new double[size.length]);
  }

  @Internal
  public Affine axesToWorld() {
    return Affine.of(direction, origin);
  }

  /** The pixel grid. Refuses an image too large to hold in an array. */
  @Internal
  public Grid grid() {
    if (pixels() > MAX_PIXELS) {
      throw new InputException(
          "An image of "
              + this
              + " has more than "
              + MAX_PIXELS
              + " pixels, the most DiffeoJ can hold. Scale it down or crop it.");
    }
    return new Grid(size, spacing);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Geometry that
        && Arrays.equals(size, that.size)
        && Arrays.equals(spacing, that.spacing)
        && unit.equals(that.unit)
        && Arrays.equals(origin, that.origin)
        && Arrays.equals(direction, that.direction);
  }

  @Override
  public int hashCode() {
    return Objects.hash(Arrays.hashCode(size), Arrays.hashCode(spacing), unit);
  }

  /** The size, such as "256 x 300". */
  @Override
  public String toString() {
    return size[0] + " x " + size[1] + (size.length == 3 ? " x " + size[2] : "");
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new InputException(message);
    }
  }
}
