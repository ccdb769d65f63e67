package org.diffeoj.io.format;

import java.nio.file.Path;
import java.util.Arrays;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Space;
import org.diffeoj.transform.Geometry;

/** The ways in which medical formats place an image in 3D space. */
public final class Orientations {
  /** Headers hold single-precision or rounded numbers. */
  private static final double TOLERANCE = 1e-4;

  private Orientations() {}

  /**
   * Splits a 3D map from pixel index to position into spacing, origin and direction. A single slice
   * keeps its place only if it lies across z; any other is taken as seen from the front.
   *
   * @param stated the header's own pixel sizes, used where they agree with the map
   */
  public static Geometry geometry(
      Path file, int[] size, Affine indexToWorld, double[] stated, String unit) {
    int d = size[2] > 1 ? 3 : 2;
    double[] spacing = new double[d];
    double[] direction = new double[d * d];
    double[] origin = new double[d];
    boolean tilted = false;
    for (int c = 0; c < d; c++) {
      double length = columnLength(indexToWorld, c);
      spacing[c] = Math.abs(length / stated[c] - 1) < 1e-6 ? stated[c] : length;
      for (int r = 0; r < d; r++) {
        direction[r * d + c] = indexToWorld.get(r, c) / length + 0.0; // Adding 0 turns −0 into 0.
      }
      origin[c] = indexToWorld.shift(c) + 0.0;
      tilted |= d == 2 && Math.abs(indexToWorld.get(2, c)) > TOLERANCE * length;
    }
    try {
      Geometry plain = Geometry.of(Arrays.copyOf(size, d)).withSpacing(unit, spacing);
      return tilted
          ? plain.withSpace(
              new Space(
                  0,
                  1,
                  "it is a single slice that does not lie across z, which DiffeoJ takes as seen from the front"))
          : plain.withOrigin(origin).withDirection(direction);
    } catch (InputException e) {
      throw FileErrors.about(file, e);
    }
  }

  /** A 2D map as a 3D one, with slices {@code depth} apart. A 3D map stays as it is. */
  public static Affine inSpace(Affine map, double depth) {
    if (map.dimensions() == 3) {
      return map;
    }
    return Affine.of(
        new double[] {
          map.get(0, 0), map.get(0, 1), 0, map.get(1, 0), map.get(1, 1), 0, 0, 0, depth
        },
        new double[] {map.shift(0), map.shift(1), 0});
  }

  public static double columnLength(Affine map, int column) {
    return Math.sqrt(columnProduct(map, column, column));
  }

  /** Whether the axes are not at right angles, which a quaternion cannot express. */
  public static boolean isSheared(Affine map) {
    for (int a = 0; a < 3; a++) {
      int b = (a + 1) % 3;
      double lengths = columnLength(map, a) * columnLength(map, b);
      if (Math.abs(columnProduct(map, a, b)) > TOLERANCE * lengths) {
        return true;
      }
    }
    return false;
  }

  /** The rotation of the unit quaternion (a, b, c, d), where a ≥ 0. */
  public static Affine rotation(double b, double c, double d) {
    double square = 1 - b * b - c * c - d * d;
    double a = square < 1e-7 ? 0 : Math.sqrt(square);
    double s = 2 / (a * a + b * b + c * c + d * d);
    return Affine.of(
        new double[] {
          1 - s * (c * c + d * d),
          s * (b * c - a * d),
          s * (b * d + a * c),
          s * (b * c + a * d),
          1 - s * (b * b + d * d),
          s * (c * d - a * b),
          s * (b * d - a * c),
          s * (c * d + a * b),
          1 - s * (b * b + c * c)
        },
        new double[3]);
  }

  /** The b, c and d of a map's rotation, after its third axis is reversed if it mirrors. */
  public static double[] quaternion(Affine map) {
    double[] scale = new double[3];
    for (int a = 0; a < 3; a++) {
      scale[a] = (a == 2 && map.determinant() < 0 ? -1 : 1) / columnLength(map, a);
    }
    Affine r = Affine.diagonal(scale, new double[3]).then(map);
    double trace = r.get(0, 0) + r.get(1, 1) + r.get(2, 2);
    // Four times the products of a, b, c and d. The row of the largest square is the most exact.
    double[][] products = new double[4][4];
    products[0][0] = 1 + trace;
    int best = 0;
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      products[i + 1][i + 1] = 1 + 2 * r.get(i, i) - trace;
      products[0][i + 1] = products[i + 1][0] = r.get(k, j) - r.get(j, k);
      products[j + 1][k + 1] = products[k + 1][j + 1] = r.get(k, j) + r.get(j, k);
      best = products[i + 1][i + 1] > products[best][best] ? i + 1 : best;
    }
    double[] row = products[best];
    double norm = (row[0] < 0 ? -2 : 2) * Math.sqrt(row[best]);
    return new double[] {row[1] / norm, row[2] / norm, row[3] / norm};
  }

  private static double columnProduct(Affine map, int a, int b) {
    return map.get(0, a) * map.get(0, b)
        + map.get(1, a) * map.get(1, b)
        + map.get(2, a) * map.get(2, b);
  }
}
