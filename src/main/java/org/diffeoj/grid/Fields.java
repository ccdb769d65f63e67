package org.diffeoj.grid;

import java.util.Arrays;
import org.diffeoj.kernel.Rows;
import org.diffeoj.parallel.Parallel;

/**
 * Arithmetic on fields and on vectors of them. The last argument is the one written, and it may be
 * one of the others. Sums are accumulated in double precision.
 *
 * <p>All components of a vector share one parallel loop, which costs less than one loop each.
 */
public final class Fields {
  private Fields() {}

  public static float[][] zerosLike(float[][] x) {
    return zeros(x.length, x[0].length);
  }

  /** Allocates in parallel, since touching fresh memory costs as much as a pass over it. */
  static float[][] zeros(int count, int length) {
    float[][] fields = new float[count][];
    Parallel.rows(
        count,
        length / 8,
        (from, to) -> {
          for (int c = from; c < to; c++) {
            fields[c] = new float[length];
          }
        });
    return fields;
  }

  public static float[][] copyOf(float[][] x) {
    float[][] copy = zerosLike(x);
    copy(x, copy);
    return copy;
  }

  public static void copy(float[] x, float[] out) {
    copy(one(x), one(out));
  }

  public static void copy(float[][] x, float[][] out) {
    Parallel.points(
        x[0].length,
        (from, to) -> {
          for (int c = 0; c < x.length; c++) {
            System.arraycopy(x[c], from, out[c], from, to - from);
          }
        });
  }

  public static void clear(float[]... out) {
    Parallel.points(
        out[0].length,
        (from, to) -> {
          for (float[] field : out) {
            Arrays.fill(field, from, to, 0);
          }
        });
  }

  /** out = a·x */
  public static void scale(double a, float[] x, float[] out) {
    scale(a, one(x), one(out));
  }

  /** out = a·x */
  public static void scale(double a, float[][] x, float[][] out) {
    Parallel.points(
        x[0].length,
        (from, to) -> {
          for (int c = 0; c < x.length; c++) {
            scaleRun((float) a, x[c], out[c], from, to);
          }
        });
  }

  private static void scaleRun(float a, float[] x, float[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = a * x[i];
    }
  }

  /** out = a·x + b·y */
  public static void combine(double a, float[] x, double b, float[] y, float[] out) {
    combine(a, one(x), b, one(y), one(out));
  }

  /** out = a·x + b·y */
  public static void combine(double a, float[][] x, double b, float[][] y, float[][] out) {
    Parallel.points(
        x[0].length,
        (from, to) -> {
          for (int c = 0; c < x.length; c++) {
            combineRun((float) a, x[c], (float) b, y[c], out[c], from, to);
          }
        });
  }

  private static void combineRun(
      float a, float[] x, float b, float[] y, float[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = a * x[i] + b * y[i];
    }
  }

  /** out += a·x */
  public static void add(double a, float[] x, float[] out) {
    combine(a, x, 1, out, out);
  }

  /** out += a·x */
  public static void add(double a, float[][] x, float[][] out) {
    combine(a, x, 1, out, out);
  }

  /** out = x·y, point by point */
  public static void multiply(float[] x, float[] y, float[] out) {
    multiply(x, one(y), one(out));
  }

  /** out = x·y, point by point, for each component of y */
  public static void multiply(float[] x, float[][] y, float[][] out) {
    Parallel.points(
        x.length,
        (from, to) -> {
          for (int c = 0; c < y.length; c++) {
            multiplyRun(x, y[c], out[c], from, to);
          }
        });
  }

  private static void multiplyRun(float[] x, float[] y, float[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = x[i] * y[i];
    }
  }

  /** out += a·x·y, point by point */
  public static void addProduct(double a, float[] x, float[] y, float[] out) {
    Parallel.points(x.length, (from, to) -> Rows.addProduct((float) a, x, y, out, from, to));
  }

  public static double dot(float[] x, float[] y) {
    return dot(one(x), one(y));
  }

  public static double dot(float[][] x, float[][] y) {
    return Parallel.sum(
        x[0].length,
        1,
        (from, to) -> {
          double sum = 0;
          for (int c = 0; c < x.length; c++) {
            sum += Rows.dot(x[c], y[c], from, to);
          }
          return sum;
        });
  }

  /**
   * x += a·p and y += b·q, and then the dot product of {@code other} with the new y. Each chunk
   * stays in the cache for all three. {@code other} may be x or y.
   */
  public static double addBothAndDot(
      double a, float[][] p, float[][] x, double b, float[][] q, float[][] y, float[][] other) {
    return Parallel.sum(
        x[0].length,
        1,
        (from, to) -> {
          double sum = 0;
          for (int c = 0; c < x.length; c++) {
            combineRun((float) a, p[c], 1, x[c], x[c], from, to);
            combineRun((float) b, q[c], 1, y[c], y[c], from, to);
            sum += Rows.dot(other[c], y[c], from, to);
          }
          return sum;
        });
  }

  /** out = x·out + y, point by point, for each component of y */
  public static void multiplyAndAdd(float[] x, float[][] y, float[][] out) {
    Parallel.points(
        x.length,
        (from, to) -> {
          for (int c = 0; c < y.length; c++) {
            multiplyRun(x, out[c], out[c], from, to);
            combineRun(1, y[c], 1, out[c], out[c], from, to);
          }
        });
  }

  public static double norm(float[]... x) {
    return Math.sqrt(dot(x, x));
  }

  public static double mean(float[] x) {
    double sum = Parallel.sum(x.length, 1, (from, to) -> Rows.sum(x, from, to));
    return sum / x.length;
  }

  /** The largest absolute value, or NaN if any value is. */
  public static double maxAbs(float[]... x) {
    double max = 0;
    for (float[] field : x) {
      max = Math.max(max, Parallel.max(field.length, 1, (from, to) -> maxAbs(field, from, to)));
    }
    return max;
  }

  /** The bits of non-negative floats sort as the floats do, with NaN last, and compare faster. */
  private static float maxAbs(float[] x, int from, int to) {
    int max = 0;
    for (int i = from; i < to; i++) {
      max = Math.max(max, Float.floatToRawIntBits(x[i]) & Integer.MAX_VALUE);
    }
    return Float.intBitsToFloat(max);
  }

  private static float[][] one(float[] field) {
    return new float[][] {field};
  }
}
