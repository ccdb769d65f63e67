package org.diffeoj.fft;

import org.diffeoj.grid.Rows;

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

  /** Transforms rows a, a + step and so on, and turns output q by q · turn entries of the table. */
  private void butterfly(float[][] re, float[][] im, int a, int step, int radix, int turn, int n) {
    switch (radix) {
      case 2 -> radix2(re, im, a, a + step, turn, n);
      case 4 -> radix4(re, im, a, step, turn, n);
      default -> oddRadix(re, im, a, step, radix, turn, n);
    }
  }

  /** (a, b) = (a + b, a − b), and b is turned. */
  private void radix2(float[][] re, float[][] im, int a, int b, int turn, int n) {
    Butterflies.sumAndTurnedDifference(
        re[a], im[a], re[b], im[b], cos[turn], -sin[turn], sin[turn], cos[turn], n);
  }

  /** It takes one more pass than two stages of radix 2, but rounds less. */
  private void radix4(float[][] re, float[][] im, int a, int step, int turn, int n) {
    int b = a + step;
    int c = b + step;
    int d = c + step;
    radix2(re, im, a, c, 0, n);
    radix2(re, im, b, d, length / 4, n);
    radix2(re, im, a, b, 2 * turn, n);
    radix2(re, im, c, d, 3 * turn, n);
    rotate(re[c], im[c], turn, n);
    swap(re, b, re, c);
    swap(im, b, im, c);
  }

  /** Outputs q and radix − q are a cosine sum ∓ i times a sine sum. */
  private void oddRadix(float[][] re, float[][] im, int a, int step, int radix, int turn, int n) {
    // Multiplying by −i negates the real part, and then swaps it with the imaginary one.
    fold(re, a, step, radix, -1, n);
    fold(im, a, step, radix, 1, n);
    for (int q = 1; 2 * q < radix; q++) {
      int low = a + q * step;
      int high = a + (radix - q) * step;
      swap(re, high, im, high);
      radix2(re, im, low, high, (radix - q) * turn, n);
      rotate(re[low], im[low], q * turn, n);
    }
  }

  private void rotate(float[] re, float[] im, int turn, int n) {
    if (turn > 0) {
      Rows.mix(re, im, cos[turn], sin[turn], -sin[turn], cos[turn], n);
    }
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

  private static void swap(float[][] first, int i, float[][] second, int j) {
    float[] row = first[i];
    first[i] = second[j];
    second[j] = row;
  }
}
