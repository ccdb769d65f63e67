package org.diffeoj.kernel;

import org.jspecify.annotations.Nullable;

/**
 * The loops in which a registration spends its time. There is a scalar and a vector path, and both
 * give the same bits: each lane rounds in the scalar order, and nothing is fused.
 *
 * <p>A <i>row</i> is an array from {@link #newRow}. A kernel may read and overwrite its padding, so
 * that it needs no loop for a remainder. A <i>field</i> has no padding.
 */
public interface Kernels {
  /** The floats in a vector. */
  int LANES = 8;

  /** The path in use, which {@link KernelChoice} may change at any time. */
  static Kernels active() {
    return KernelChoice.active();
  }

  /** For n values, with room for a vector that begins at the last. */
  static float[] newRow(int n) {
    return new float[n + LANES];
  }

  static float[][] newRows(int count, int n) {
    return new float[count][n + LANES];
  }

  /** As reports give it. */
  String name();

  /** out = s·a + t·b, on rows. */
  void combine(float s, float[] a, float t, float[] b, float[] out, int n);

  /** out += s·a + t·b, on rows. */
  void addTwo(float s, float[] a, float t, float[] b, float[] out, int n);

  /** out = a·b, on rows. */
  void multiply(float[] a, float[] b, float[] out, int n);

  /** out += a·b, on rows. */
  void addProduct(float[] a, float[] b, float[] out, int n);

  /** out = Σ a[k]·b[k] over the first {@code terms} rows, of which there is at least one. */
  default void sumOfProducts(float[][] a, float[][] b, int terms, float[] out, int n) {
    multiply(a[0], b[0], out, n);
    for (int k = 1; k < terms; k++) {
      addProduct(a[k], b[k], out, n);
    }
  }

  /** out = scale · det(I + g), for the four or nine rows of a matrix g. */
  void determinants(float scale, float[][] g, float[] out, int n);

  /**
   * A butterfly of radix 4, in place, on rows a, a + step and so on. Outputs 1 and 2 come in each
   * other's rows, and output q is turned by q · turn entries of the table.
   */
  void butterfly(float[][] re, float[][] im, int a, int step, Twiddles table, int turn, int n);

  /** Prepares out[x] = Σ weights[t][x] · in[first[x] + t], from row to row, for 2 or 4 taps. */
  Columns columns(int[] first, float[][] weights);

  /** Finds the cells of n points, given as one row per axis. */
  void locate(Located points, float[][] positions, int n);

  /**
   * Interpolates linearly, into a row. The values at strays are undefined.
   *
   * @param planes a whole field in one array, or one array for each plane
   */
  void linear(Located points, float[][] planes, float[] out);

  /** Sums the 16 or 64 coefficients from each point's cell on, into a row. None may stray. */
  void spline(Located points, CubicWeights weights, float[] coefficients, float[] out);

  /**
   * Sums the 16 or 64 pixels around each point, into a row. The result is kept within the range of
   * the cell's corners. It is NaN beside a gap, unless they are equal, and undefined at strays.
   */
  void clampedCubic(Located points, CubicWeights weights, float[][] planes, float[] out);

  /**
   * Compares n pixels of fields from {@code start} on. Those count where the goal and the image
   * {@code before} have data. Where the trial has none, that image stands in.
   *
   * @param out rows for the residual, its weight and their product, which are 0 where none counts
   */
  void residuals(
      float[] goal,
      float[] before,
      float[] trial,
      float @Nullable [] weights,
      int start,
      int n,
      float[][] out);

  /**
   * out[j] = field[start + j + ahead] − field[start + j − back], into a row. A neighbour without
   * data takes the pixel's own value, and what is then still NaN becomes 0.
   */
  void differences(float[] field, int start, int back, int ahead, float[] out, int n);

  /** Interpolation along a row, at positions that serve many rows. */
  @FunctionalInterface
  interface Columns {
    void apply(float[] in, float[] out);
  }

  /** The cosines and sines of a whole turn in equal steps. */
  record Twiddles(float[] cos, float[] sin) {}
}
