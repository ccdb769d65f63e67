package org.diffeoj.kernel;

import java.util.Arrays;

/** The weights of four taps along each axis, for {@link Located} points. It serves one thread. */
public final class CubicWeights {
  private static final float SIXTH = 1f / 6;

  /** By axis, and then by tap. A plane has one tap along z. */
  final float[][][] taps = new float[3][][];

  private final float[] rest;

  public CubicWeights(int dimensions, int capacity) {
    for (int a = 0; a < taps.length; a++) {
      taps[a] = Kernels.newRows(a < dimensions ? 4 : 1, capacity);
    }
    Arrays.fill(taps[2][0], 1);
    rest = Kernels.newRow(capacity);
  }

  /** The cubic B-spline at a distance of 2 − t. */
  public static float splineOuter(float t) {
    return SIXTH * t * t * t;
  }

  /** The cubic B-spline at a distance of t. */
  public static float splineInner(float t) {
    return 4 * SIXTH + t * t * (0.5f * t - 1);
  }

  /** Keys' kernel, with a = −1/2, at a distance of 1 + t. */
  public static float keysOuter(float t) {
    return -0.5f * t * (1 - t) * (1 - t);
  }

  /** Keys' kernel at a distance of t. */
  public static float keysInner(float t) {
    return 1 + t * t * (1.5f * t - 2.5f);
  }

  /** Takes the B-spline's weights. Each loop is short, so that Java vectorises it unasked. */
  public void ofSpline(Located points) {
    int n = points.count;
    for (int a = 0; a < points.fractions.length; a++) {
      float[] t = points.fractions[a];
      float[][] w = taps[a];
      complementRow(t, rest, n);
      splineOuterRow(rest, w[0], n);
      splineInnerRow(t, w[1], n);
      splineOuterRow(t, w[3], n);
      remainderRow(w[0], w[1], w[3], w[2], n);
    }
  }

  /** Takes the weights of Keys' cubic convolution. */
  public void ofKeys(Located points) {
    int n = points.count;
    for (int a = 0; a < points.fractions.length; a++) {
      float[] t = points.fractions[a];
      float[][] w = taps[a];
      complementRow(t, rest, n);
      keysOuterRow(t, w[0], n);
      keysInnerRow(rest, w[2], n);
      keysOuterRow(rest, w[3], n);
      if (a < 2) {
        remainderRow(w[0], w[2], w[3], w[1], n);
      } else {
        keysInnerRow(t, w[1], n);
      }
    }
  }

  private static void complementRow(float[] t, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = 1 - t[j];
    }
  }

  private static void remainderRow(float[] a, float[] b, float[] c, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = 1 - a[j] - b[j] - c[j];
    }
  }

  private static void splineOuterRow(float[] t, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = splineOuter(t[j]);
    }
  }

  private static void splineInnerRow(float[] t, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = splineInner(t[j]);
    }
  }

  private static void keysOuterRow(float[] t, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = keysOuter(t[j]);
    }
  }

  private static void keysInnerRow(float[] t, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = keysInner(t[j]);
    }
  }
}
