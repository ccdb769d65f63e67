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
  private static final float SIN_72 = (float) Math.sin(2 * Math.PI / 5);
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
    return span % 2 == 0 ? 2 : span % 3 == 0 ? 3 : 5;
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

  /** Transforms rows a, a + step and so on, and turns output q by q · turn entries of the table. */
  private void butterfly(float[][] re, float[][] im, int a, int step, int radix, int turn, int n) {
    if (radix == 2) {
      sumAndTurnedDifference(re[a], im[a], re[a + step], im[a + step], turn, n);
      return;
    }
    // Multiplying the sine sums by −i negates their real part, and later swaps the two parts.
    fold(re, a, step, radix, -1, n);
    fold(im, a, step, radix, 1, n);
    for (int q = 1; 2 * q < radix; q++) {
      int low = a + q * step;
      int high = a + (radix - q) * step;
      float[] real = im[high];
      im[high] = re[high];
      re[high] = real;
      sumAndTurnedDifference(re[low], im[low], re[high], im[high], (radix - q) * turn, n);
      if (turn > 0) {
        Rows.mix(re[low], im[low], cos[q * turn], sin[q * turn], -sin[q * turn], cos[q * turn], n);
      }
    }
  }

  private void sumAndTurnedDifference(
      float[] aRe, float[] aIm, float[] bRe, float[] bIm, int turn, int n) {
    Butterflies.sumAndTurnedDifference(
        aRe, aIm, bRe, bIm, cos[turn], -sin[turn], sin[turn], cos[turn], n);
  }

  /** Leaves the total first, then the cosine sums, then the signed sine sums in reverse. */
  private static void fold(float[][] rows, int a, int step, int radix, float sign, int n) {
    float[] b = rows[a + step];
    float[] c = rows[a + 2 * step];
    if (radix == 3) {
      Butterflies.foldThree(rows[a], b, c, sign * SIN_60, n);
      return;
    }
    float near = sign * SIN_72;
    float far = sign * SIN_144;
    Butterflies.sumAndTurnedDifference(
        b, c, rows[a + 4 * step], rows[a + 3 * step], near, -far, -far, -near, n);
    Butterflies.cosinesOfFive(rows[a], b, c, n);
  }
}
