package org.diffeoj.grid;

import java.util.Arrays;

/**
 * Arithmetic on fields and on vectors of them. The last argument is the one written, and it may be
 * one of the others. Sums are accumulated in double precision.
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
    Parallel.rows(x.length, 1, (from, to) -> System.arraycopy(x, from, out, from, to - from));
  }

  public static void copy(float[][] x, float[][] out) {
    for (int c = 0; c < x.length; c++) {
      copy(x[c], out[c]);
    }
  }

  public static void clear(float[]... out) {
    for (float[] field : out) {
      Parallel.points(field.length, (from, to) -> Arrays.fill(field, from, to, 0));
    }
  }

  /** out = a·x */
  public static void scale(double a, float[] x, float[] out) {
    float factor = (float) a;
    Parallel.points(
        x.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            out[i] = factor * x[i];
          }
        });
  }

  /** out = a·x */
  public static void scale(double a, float[][] x, float[][] out) {
    for (int c = 0; c < x.length; c++) {
      scale(a, x[c], out[c]);
    }
  }

  /** out = a·x + b·y */
  public static void combine(double a, float[] x, double b, float[] y, float[] out) {
    float first = (float) a;
    float second = (float) b;
    Parallel.points(
        x.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            out[i] = first * x[i] + second * y[i];
          }
        });
  }

  /** out = a·x + b·y */
  public static void combine(double a, float[][] x, double b, float[][] y, float[][] out) {
    for (int c = 0; c < x.length; c++) {
      combine(a, x[c], b, y[c], out[c]);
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
    Parallel.points(
        x.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            out[i] = x[i] * y[i];
          }
        });
  }

  /** out += a·x·y, point by point */
  public static void addProduct(double a, float[] x, float[] y, float[] out) {
    float factor = (float) a;
    Parallel.points(
        x.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            out[i] += factor * x[i] * y[i];
          }
        });
  }

  public static double dot(float[] x, float[] y) {
    return Parallel.sum(x.length, 1, (from, to) -> dot(x, y, from, to));
  }

  public static double dot(float[][] x, float[][] y) {
    double sum = 0;
    for (int c = 0; c < x.length; c++) {
      sum += dot(x[c], y[c]);
    }
    return sum;
  }

  /** Four products at a time, because a running sum waits for each addition to finish. */
  private static double dot(float[] x, float[] y, int from, int to) {
    double sum = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      sum += (x[i] * y[i] + x[i + 1] * y[i + 1]) + (x[i + 2] * y[i + 2] + x[i + 3] * y[i + 3]);
    }
    for (; i < to; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  public static double norm(float[]... x) {
    return Math.sqrt(dot(x, x));
  }

  public static double mean(float[] x) {
    double sum =
        Parallel.sum(
            x.length,
            1,
            (from, to) -> {
              double part = 0;
              for (int i = from; i < to; i++) {
                part += x[i];
              }
              return part;
            });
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
}
