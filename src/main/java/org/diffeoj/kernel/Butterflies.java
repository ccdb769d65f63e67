package org.diffeoj.kernel;

/**
 * The passes of a Fourier transform, as plain loops, in place over the first n entries of rows.
 *
 * <p>Products are only ever subtracted from each other. With their sum in a loop this long, Java 17
 * and 21 fail to vectorise it, and take three times as long.
 */
public final class Butterflies {
  private static final float COS_72 = (float) Math.cos(2 * Math.PI / 5);
  private static final float COS_36 = (float) Math.cos(Math.PI / 5);

  private Butterflies() {}

  /** (a, b) = (a + b, a − b) for two complex rows, and b is turned by an entry of the table. */
  public static void radix2(
      float[][] re, float[][] im, int a, int b, Kernels.Twiddles table, int turn, int n) {
    float cos = table.cos()[turn];
    float sin = table.sin()[turn];
    sumAndTurnedDifference(re[a], im[a], re[b], im[b], cos, -sin, sin, cos, n);
  }

  /** Turns a complex row by an entry of the table. */
  public static void rotate(float[] re, float[] im, Kernels.Twiddles table, int turn, int n) {
    if (turn > 0) {
      float cos = table.cos()[turn];
      float sin = table.sin()[turn];
      Rows.mix(re, im, cos, sin, -sin, cos, n);
    }
  }

  /** (a, b) += (c, d), and with (x, y) for their difference, (c, d) = (p·x − q·y, s·y − r·x) */
  public static void sumAndTurnedDifference(
      float[] a, float[] b, float[] c, float[] d, float p, float q, float r, float s, int n) {
    for (int j = 0; j < n; j++) {
      float aj = a[j];
      float bj = b[j];
      float cj = c[j];
      float dj = d[j];
      float x = aj - cj;
      float y = bj - dj;
      a[j] = aj + cj;
      b[j] = bj + dj;
      c[j] = p * x - q * y;
      d[j] = s * y - r * x;
    }
  }

  /** (a, b, c) = (a + b + c, a − (b + c) / 2, sine · (b − c)) */
  public static void foldThree(float[] a, float[] b, float[] c, float sine, int n) {
    for (int j = 0; j < n; j++) {
      float x = a[j];
      float y = b[j];
      float z = c[j];
      a[j] = x + (y + z);
      b[j] = x - 0.5f * (y + z);
      c[j] = sine * (y - z);
    }
  }

  /** From the middle of five values and the sums of their pairs, the total and the cosine sums. */
  public static void cosinesOfFive(float[] a, float[] b, float[] c, int n) {
    for (int j = 0; j < n; j++) {
      float x = a[j];
      float y = b[j];
      float z = c[j];
      a[j] = x + (y + z);
      b[j] = x - (COS_36 * z - COS_72 * y);
      c[j] = x - (COS_36 * y - COS_72 * z);
    }
  }
}
