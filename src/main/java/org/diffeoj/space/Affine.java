package org.diffeoj.space;

import java.util.Arrays;

/** An immutable map x ↦ A·x + b in two or three dimensions. */
public final class Affine {
  /** Always 3 × 4, row by row; a 2D map leaves z alone. */
  private final double[] m;

  private final int dimensions;

  private Affine(int dimensions, double[] m) {
    this.dimensions = dimensions;
    this.m = m;
  }

  public static Affine identity(int dimensions) {
    return new Affine(dimensions, new double[] {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0});
  }

  /** From the d × d matrix A, row by row, and the shift b. */
  public static Affine of(double[] matrix, double[] shift) {
    int d = shift.length;
    Affine map = identity(d);
    for (int r = 0; r < d; r++) {
      System.arraycopy(matrix, r * d, map.m, 4 * r, d);
      map.m[4 * r + 3] = shift[r];
    }
    return map;
  }

  /** x ↦ scale · x + shift, axis by axis. */
  public static Affine diagonal(double[] scale, double[] shift) {
    Affine map = translation(shift);
    for (int a = 0; a < shift.length; a++) {
      map.m[5 * a] = scale[a];
    }
    return map;
  }

  public static Affine translation(double... shift) {
    Affine map = identity(shift.length);
    for (int a = 0; a < shift.length; a++) {
      map.m[4 * a + 3] = shift[a];
    }
    return map;
  }

  public static Affine scaling(int dimensions, double factor) {
    double[] scale = new double[dimensions];
    Arrays.fill(scale, factor);
    return diagonal(scale, new double[dimensions]);
  }

  /** Turns axis {@code from} towards axis {@code to}. */
  public static Affine rotation(int dimensions, int from, int to, double radians) {
    Affine map = identity(dimensions);
    map.m[5 * from] = Math.cos(radians);
    map.m[5 * to] = Math.cos(radians);
    map.m[4 * to + from] = Math.sin(radians);
    map.m[4 * from + to] = -Math.sin(radians);
    return map;
  }

  public int dimensions() {
    return dimensions;
  }

  /** An entry of A. A 2D map answers for z too. */
  public double get(int row, int column) {
    return m[4 * row + column];
  }

  /** An entry of b. */
  public double shift(int row) {
    return m[4 * row + 3];
  }

  public double[] shift() {
    return apply(new double[dimensions]);
  }

  /** A, row by row. */
  public double[] matrix() {
    double[] matrix = new double[dimensions * dimensions];
    for (int r = 0; r < dimensions; r++) {
      System.arraycopy(m, 4 * r, matrix, r * dimensions, dimensions);
    }
    return matrix;
  }

  /** The map without its shift, as it acts on vectors. */
  public Affine linear() {
    return of(matrix(), new double[dimensions]);
  }

  public double[] apply(double... point) {
    double[] out = new double[dimensions];
    for (int r = 0; r < dimensions; r++) {
      out[r] = shift(r);
      for (int c = 0; c < dimensions; c++) {
        out[r] += get(r, c) * point[c];
      }
    }
    return out;
  }

  /** Maps points in place. They are stored one array per axis. */
  public void applyToEach(double[][] points) {
    for (int i = 0; i < points[0].length; i++) {
      double x = points[0][i];
      double y = points[1][i];
      double z = dimensions == 3 ? points[2][i] : 0;
      for (int r = 0; r < dimensions; r++) {
        points[r][i] = get(r, 0) * x + get(r, 1) * y + get(r, 2) * z + shift(r);
      }
    }
  }

  /** Whether every axis is mapped on its own, up to rounding. */
  public boolean isDiagonal() {
    for (int r = 0; r < 3; r++) {
      double others = Math.abs(get(r, (r + 1) % 3)) + Math.abs(get(r, (r + 2) % 3));
      if (others > 1e-10 * Math.abs(get(r, r))) {
        return false;
      }
    }
    return true;
  }

  /** This map, followed by {@code next}. */
  public Affine then(Affine next) {
    double[] product = new double[12];
    for (int r = 0; r < 3; r++) {
      product[4 * r + 3] = next.shift(r);
      for (int c = 0; c < 4; c++) {
        for (int k = 0; k < 3; k++) {
          product[4 * r + c] += next.get(r, k) * m[4 * k + c];
        }
      }
    }
    return new Affine(dimensions, product);
  }

  public double determinant() {
    return get(0, 0) * cofactor(0, 0) + get(0, 1) * cofactor(0, 1) + get(0, 2) * cofactor(0, 2);
  }

  public Affine inverse() {
    double determinant = determinant();
    double[] inverse = new double[12];
    for (int r = 0; r < 3; r++) {
      for (int c = 0; c < 3; c++) {
        inverse[4 * r + c] = cofactor(c, r) / determinant;
        inverse[4 * r + 3] -= inverse[4 * r + c] * shift(c);
      }
    }
    return new Affine(dimensions, inverse);
  }

  private double cofactor(int row, int column) {
    int r1 = (row + 1) % 3;
    int r2 = (row + 2) % 3;
    int c1 = (column + 1) % 3;
    int c2 = (column + 2) % 3;
    return get(r1, c1) * get(r2, c2) - get(r1, c2) * get(r2, c1);
  }

  @Override
  public String toString() {
    return Arrays.toString(matrix()) + " + " + Arrays.toString(shift());
  }
}
