package org.diffeoj.grid;

/**
 * Cooley–Tukey decimation in frequency, for lengths with factors 2, 3 and 5 only.
 *
 * <p>Each butterfly runs across all lines of the tile at once, which makes it several times faster
 * than {@link LibraryFft} (see {@code docs/performance.md}). Reordering moves no data: it permutes
 * the row arrays.
 */
final class ButterflyFft implements TileFft {
  private static final float SIN_60 = (float) Math.sin(Math.PI / 3);
  private static final float COS_72 = (float) Math.cos(2 * Math.PI / 5);
  private static final float SIN_72 = (float) Math.sin(2 * Math.PI / 5);
  private static final float COS_144 = (float) Math.cos(4 * Math.PI / 5);
  private static final float SIN_144 = (float) Math.sin(4 * Math.PI / 5);

  private final int length;
  private final float[] cos;
  private final float[] sin;

  ButterflyFft(int length) {
    this.length = length;
    cos = new float[length];
    sin = new float[length];
    for (int k = 0; k < length; k++) {
      cos[k] = (float) StrictMath.cos(2 * Math.PI * k / length);
      sin[k] = (float) StrictMath.sin(2 * Math.PI * k / length);
    }
  }

  @Override
  public void transform(float[][] re, float[][] im, float[][] spare, int width) {
    for (int span = length; span > 1; span /= radix(span)) {
      int step = span / radix(span);
      for (int block = 0; block < length; block += span) {
        for (int k = 0; k < step; k++) {
          butterfly(re, im, block + k, step, radix(span), k * (length / span), width);
        }
      }
      sortByFrequency(re, spare, span);
      sortByFrequency(im, spare, span);
    }
  }

  private static int radix(int span) {
    return span % 4 == 0 ? 4 : span % 2 == 0 ? 2 : span % 3 == 0 ? 3 : 5;
  }

  /** Stockham's ordering: the outputs of one stage become the next digit of the frequency. */
  private void sortByFrequency(float[][] rows, float[][] spare, int span) {
    int radix = radix(span);
    int step = span / radix;
    int blocks = length / span;
    System.arraycopy(rows, 0, spare, 0, length);
    for (int block = 0; block < blocks; block++) {
      for (int q = 0; q < radix; q++) {
        System.arraycopy(spare, block * span + q * step, rows, (q * blocks + block) * step, step);
      }
    }
  }

  private void butterfly(float[][] re, float[][] im, int a, int step, int radix, int turn, int n) {
    switch (radix) {
      case 2 -> sumAndDifference(re, im, a, a + step, n);
      case 3 -> radix3(re, im, a, a + step, a + 2 * step, n);
      case 4 -> radix4(re, im, a, a + step, a + 2 * step, a + 3 * step, n);
      default -> radix5(re, im, a, step, n);
    }
    for (int q = 1; q < radix && turn > 0; q++) {
      float c = cos[q * turn];
      float s = sin[q * turn];
      Rows.mix(re[a + q * step], im[a + q * step], c, s, -s, c, n);
    }
  }

  private static void radix3(float[][] re, float[][] im, int a, int b, int c, int n) {
    Rows.mix(re[b], re[c], 1, 1, SIN_60, -SIN_60, n);
    Rows.mix(im[b], im[c], 1, 1, SIN_60, -SIN_60, n);
    Rows.mix(re[a], re[b], 1, 1, 1, -0.5f, n);
    Rows.mix(im[a], im[b], 1, 1, 1, -0.5f, n);
    cross(re, im, b, c, n);
  }

  private static void radix4(float[][] re, float[][] im, int a, int b, int c, int d, int n) {
    sumAndDifference(re, im, a, c, n);
    sumAndDifference(re, im, b, d, n);
    sumAndDifference(re, im, a, b, n);
    cross(re, im, c, d, n);
    swap(re, b, re, c);
    swap(im, b, im, c);
  }

  private static void radix5(float[][] re, float[][] im, int a, int step, int n) {
    int b = a + step;
    int c = b + step;
    int d = c + step;
    int e = d + step;
    foldFive(re[a], re[b], re[c], re[d], re[e], n);
    foldFive(im[a], im[b], im[c], im[d], im[e], n);
    cross(re, im, b, e, n);
    cross(re, im, c, d, n);
  }

  /** Leaves the total in a, the cosine sums in b and c, and the sine sums in e and d. */
  private static void foldFive(float[] a, float[] b, float[] c, float[] d, float[] e, int n) {
    float half = (COS_72 - COS_144) / 2;
    Rows.sumAndDifference(b, e, n);
    Rows.sumAndDifference(c, d, n);
    Rows.mix(b, c, 1, 1, half, -half, n);
    Rows.mix(a, b, 1, 1, 1, (COS_72 + COS_144) / 2, n);
    Rows.sumAndDifference(b, c, n);
    Rows.mix(e, d, SIN_72, SIN_144, SIN_144, -SIN_72, n);
  }

  private static void sumAndDifference(float[][] re, float[][] im, int a, int b, int n) {
    Rows.sumAndDifference(re[a], re[b], n);
    Rows.sumAndDifference(im[a], im[b], n);
  }

  /** (a, b) = (a − i·b, a + i·b) */
  private static void cross(float[][] re, float[][] im, int a, int b, int n) {
    Rows.sumAndDifference(re[a], im[b], n);
    Rows.sumAndDifference(im[a], re[b], n);
    swap(re, b, im, b);
    swap(im, a, im, b);
  }

  private static void swap(float[][] first, int i, float[][] second, int j) {
    float[] row = first[i];
    first[i] = second[j];
    second[j] = row;
  }
}
