package org.diffeoj.kernel;

import org.jspecify.annotations.Nullable;

/** The path in plain Java. It defines the bits that the vector path must give. */
final class ScalarKernels implements Kernels {
  static final ScalarKernels INSTANCE = new ScalarKernels();

  private ScalarKernels() {}

  @Override
  public String name() {
    return "scalar";
  }

  @Override
  public void combine(float s, float[] a, float t, float[] b, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = s * a[j] + t * b[j];
    }
  }

  @Override
  public void addTwo(float s, float[] a, float t, float[] b, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] += s * a[j] + t * b[j];
    }
  }

  @Override
  public void multiply(float[] a, float[] b, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = a[j] * b[j];
    }
  }

  @Override
  public void addProduct(float[] a, float[] b, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] += a[j] * b[j];
    }
  }

  @Override
  public void determinants(float scale, float[][] g, float[] out, int n) {
    if (g.length == 4) {
      for (int j = 0; j < n; j++) {
        out[j] = scale * ((1 + g[0][j]) * (1 + g[3][j]) - g[1][j] * g[2][j]);
      }
      return;
    }
    for (int j = 0; j < n; j++) {
      float yy = 1 + g[4][j];
      float zz = 1 + g[8][j];
      out[j] =
          scale
              * ((1 + g[0][j]) * (yy * zz - g[5][j] * g[7][j])
                  - g[1][j] * (g[3][j] * zz - g[5][j] * g[6][j])
                  + g[2][j] * (g[3][j] * g[7][j] - yy * g[6][j]));
    }
  }

  /** It takes one more pass than two stages of radix 2, but rounds less. */
  @Override
  public void butterfly(
      float[][] re, float[][] im, int a, int step, Twiddles table, int turn, int n) {
    int b = a + step;
    int c = b + step;
    int d = c + step;
    Butterflies.radix2(re, im, a, c, table, 0, n);
    Butterflies.radix2(re, im, b, d, table, table.cos().length / 4, n);
    Butterflies.radix2(re, im, a, b, table, 2 * turn, n);
    Butterflies.radix2(re, im, c, d, table, 3 * turn, n);
    Butterflies.rotate(re[c], im[c], table, turn, n);
  }

  @Override
  public Columns columns(int[] first, float[][] weights) {
    return (in, out) -> ScalarInterpolation.columns(first, weights, in, out, 0, first.length);
  }

  @Override
  public void locate(Located points, float[][] positions, int n) {
    ScalarInterpolation.locate(points, positions, n);
  }

  @Override
  public void linear(Located points, float[][] planes, float[] out) {
    if (points.isFlat()) {
      ScalarInterpolation.bilinear(points, planes[0], out);
    } else {
      ScalarInterpolation.trilinear(points, planes, out);
    }
  }

  @Override
  public void spline(Located points, CubicWeights weights, float[] coefficients, float[] out) {
    ScalarInterpolation.spline(points, weights, coefficients, out);
  }

  @Override
  public void clampedCubic(Located points, CubicWeights weights, float[][] planes, float[] out) {
    ScalarClampedCubic.interpolate(points, weights, planes, out);
  }

  @Override
  public void residuals(
      float[] goal,
      float[] before,
      float[] trial,
      float @Nullable [] weights,
      int start,
      int n,
      float[][] out) {
    float[] residuals = out[0];
    float[] counted = out[1];
    float[] weighted = out[2];
    for (int j = 0, i = start; j < n; j++, i++) {
      float old = goal[i] - before[i];
      float residual = 0;
      float weight = 0;
      if (!Float.isNaN(old)) {
        residual = Float.isNaN(trial[i]) ? old : goal[i] - trial[i];
        weight = weights == null ? 1 : weights[i];
      }
      residuals[j] = residual;
      counted[j] = weight;
      weighted[j] = weight * residual;
    }
  }

  @Override
  public void differences(float[] field, int start, int back, int ahead, float[] out, int n) {
    for (int j = 0, i = start; j < n; j++, i++) {
      float after = field[i + ahead];
      float before = field[i - back];
      float difference = after - before;
      if (Float.isNaN(difference)) {
        difference =
            (Float.isNaN(after) ? field[i] : after) - (Float.isNaN(before) ? field[i] : before);
        difference = Float.isNaN(difference) ? 0 : difference;
      }
      out[j] = difference;
    }
  }
}
