package org.diffeoj.grid;

/**
 * The innermost loops over the first n entries of a tile's rows. Each is kept tiny on purpose: the
 * JIT vectorises only loops with short bodies.
 */
public final class Rows {
  private Rows() {}

  /** out = s·a */
  static void scale(float s, float[] a, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = s * a[j];
    }
  }

  /** out = s·a + t·b */
  public static void combine(float s, float[] a, float t, float[] b, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = s * a[j] + t * b[j];
    }
  }

  /** out += s·a + t·b */
  public static void addTwo(float s, float[] a, float t, float[] b, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] += s * a[j] + t * b[j];
    }
  }

  /** (a, b) = (p·a + q·b, r·a + s·b) */
  static void mix(float[] a, float[] b, float p, float q, float r, float s, int n) {
    for (int j = 0; j < n; j++) {
      float x = a[j];
      float y = b[j];
      a[j] = p * x + q * y;
      b[j] = r * x + s * y;
    }
  }

  /** (a, b) = (a + b, a − b) */
  static void sumAndDifference(float[] a, float[] b, int n) {
    for (int j = 0; j < n; j++) {
      float x = a[j];
      float y = b[j];
      a[j] = x + y;
      b[j] = x - y;
    }
  }
}
