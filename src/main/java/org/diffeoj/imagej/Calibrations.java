package org.diffeoj.imagej;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.Arrays;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.space.Space;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * Translates between a {@link Geometry} and ImageJ's calibration, in which position = (index −
 * origin) × pixel size. ImageJ has no orientation, so that travels as an image property.
 */
public final class Calibrations {
  /** The property that holds {@link Geometry#direction}. ImageJ keeps it in TIFF files. */
  public static final String DIRECTION = "DiffeoJ.direction";

  private static final String SPACE = "DiffeoJ.space";

  private Calibrations() {}

  /** 3D if the image has several slices. */
  static Geometry geometry(ImagePlus image) {
    try {
      return geometry(
          new int[] {image.getWidth(), image.getHeight(), image.getNSlices()},
          image.getCalibration(),
          image::getProp);
    } catch (InputException e) {
      throw FileErrors.about(image.getTitle(), e);
    }
  }

  /** From a size along x, y and z; 3D if the last is above 1. */
  public static Geometry geometry(
      int[] size, Calibration calibration, Function<String, @Nullable String> properties) {
    String direction = properties.apply(DIRECTION);
    int d = size[2] > 1 ? 3 : 2;
    String unit = calibration.getUnit();
    double[] spacing = {
      calibration.pixelWidth,
      calibration.pixelHeight * Units.factor(calibration.getYUnit(), unit),
      calibration.pixelDepth * Units.factor(calibration.getZUnit(), unit)
    };
    double[] origin = {
      0 - calibration.xOrigin * spacing[0],
      0 - calibration.yOrigin * spacing[1],
      0 - calibration.zOrigin * spacing[2]
    };
    Geometry geometry =
        Geometry.of(Arrays.copyOf(size, d))
            .withSpacing(isPixel(unit) ? Geometry.PIXEL : unit, Arrays.copyOf(spacing, d))
            .withOrigin(Arrays.copyOf(origin, d))
            .withSpace(Space.parse(properties.apply(SPACE)));
    String[] entries = direction == null ? new String[0] : direction.strip().split(" ", -1);
    if (entries.length != d * d) {
      return geometry; // Also a single slice that was cut from an oriented volume.
    }
    double[] matrix = new double[d * d];
    for (int i = 0; i < matrix.length; i++) {
      matrix[i] = number(entries[i], Double.NaN);
    }
    return geometry.withDirection(matrix);
  }

  /** A copy of a calibration, placed on a geometry. A 2D one leaves the slice spacing as it was. */
  static Calibration placed(Calibration original, Geometry geometry) {
    Calibration calibration = original.copy();
    double[] spacing = geometry.spacing();
    double[] origin = geometry.origin();
    calibration.setUnit(geometry.unit());
    calibration.setYUnit(null);
    calibration.setZUnit(null);
    calibration.setInvertY(false);
    calibration.pixelWidth = spacing[0];
    calibration.pixelHeight = spacing[1];
    calibration.xOrigin = 0 - origin[0] / spacing[0];
    calibration.yOrigin = 0 - origin[1] / spacing[1];
    if (geometry.dimensions() == 3) {
      calibration.pixelDepth = spacing[2];
      calibration.zOrigin = 0 - origin[2] / spacing[2];
    } else {
      calibration.pixelDepth *= Units.factor(original.getZUnit(), geometry.unit());
    }
    return calibration;
  }

  /** The image properties that hold what ImageJ's calibration cannot. */
  public static SortedMap<String, String> properties(Geometry geometry) {
    SortedMap<String, String> properties = new TreeMap<>();
    if (!Arrays.equals(geometry.direction(), Geometry.of(geometry.size()).direction())) {
      properties.put(
          DIRECTION,
          Arrays.stream(geometry.direction())
              .mapToObj(Double::toString)
              .collect(Collectors.joining(" ")));
    }
    if (!geometry.space().equals(Space.PLAIN)) {
      properties.put(SPACE, geometry.space().toString());
    }
    return properties;
  }

  /** The first two axes of a geometry, as for one section of a stack. */
  static Geometry inPlane(Geometry geometry) {
    return geometry.dimensions() == 2
        ? geometry
        : Geometry.of(Arrays.copyOf(geometry.size(), 2))
            .withSpacing(geometry.unit(), Arrays.copyOf(geometry.spacing(), 2))
            .withOrigin(Arrays.copyOf(geometry.origin(), 2));
  }

  /** A number in an image's header, or a fallback if it is missing or garbled. */
  public static double number(@Nullable String text, double fallback) {
    try {
      return text == null ? fallback : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return fallback;
    }
  }

  private static boolean isPixel(String unit) {
    return unit.isBlank() || unit.toLowerCase(Locale.ROOT).startsWith(Geometry.PIXEL);
  }
}
