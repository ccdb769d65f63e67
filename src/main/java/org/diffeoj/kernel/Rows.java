package org.diffeoj.kernel;

/**
 * Plain loops over the first n entries of rows, for both paths of {@link Kernels}. Each is kept
 * tiny on purpose: Java vectorises only short loops with one index into separate arrays.
 */
public final class Rows {
  private Rows() {}

  /** out = s·a */
  public static void scale(float s, float[] a, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] = s * a[j];
    }
  }

  /** out += a */
  public static void add(float[] a, float[] out, int n) {
    for (int j = 0; j < n; j++) {
      out[j] += a[j];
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

  /** out += s·a·b, over a part of fields. */
  public static void addProduct(float s, float[] a, float[] b, float[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] += s * a[i] * b[i];
    }
  }

  /** Of a part of two fields. Four running sums, since one would wait for each addition. */
  public static double dot(float[] x, float[] y, int from, int to) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      a += x[i] * y[i];
      b += x[i + 1] * y[i + 1];
      c += x[i + 2] * y[i + 2];
      d += x[i + 3] * y[i + 3];
    }
    for (; i < to; i++) {
      a += x[i] * y[i];
    }
    return (a + b) + (c + d);
  }

  /** Of a part of a field. */
  public static double sum(float[] x, int from, int to) {
    double sum = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      sum += ((double) x[i] + x[i + 1]) + ((double) x[i + 2] + x[i + 3]);
    }
    for (; i < to; i++) {
      sum += x[i];
    }
    return sum;
  }

  /** A row that holds 0, 1, 2 and so on. */
  public static float[] counting(int n) {
    float[] row = Kernels.newRow(n);
    for (int j = 0; j < n; j++) {
      row[j] = j;
    }
    return row;
  }
}
