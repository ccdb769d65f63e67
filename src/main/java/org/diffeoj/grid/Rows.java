package org.diffeoj.grid;

/**
 * The innermost loops over the first n entries of a tile's rows. Each is kept tiny on purpose: the
 * JIT vectorises only loops with short bodies.
 */
public final class Rows {
  private Rows() {}

  /** out = s·a */
  public static void scale(float s, float[] a, float[] out, int n) {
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

  /** (a, b) = (p·a + q·b, r·a + s·b), as differences: see {@link Butterflies}. */
  public static void mix(float[] a, float[] b, float p, float q, float r, float s, int n) {
    float minusQ = -q;
    float minusR = -r;
    for (int j = 0; j < n; j++) {
      float x = a[j];
      float y = b[j];
      a[j] = p * x - minusQ * y;
      b[j] = s * y - minusR * x;
    }
  }

  /** out += a·b */
  public static void addProduct(float[] a, float[] b, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] += a[j] * b[j];
    }
  }
}
