package org.diffeoj.fft;

import java.util.Arrays;
import org.diffeoj.kernel.Butterflies;
import org.diffeoj.kernel.Kernels;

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
  private final Kernels.Twiddles table;
  private final int[] rowOfFrequency;

  ButterflyFft(int length) {
    this.length = length;
    float[] cos = new float[length];
    float[] sin = new float[length];
    for (int k = 0; k < length; k++) {
      cos[k] = (float) StrictMath.cos(2 * Math.PI * k / length);
      sin[k] = (float) StrictMath.sin(2 * Math.PI * k / length);
    }
    table = new Kernels.Twiddles(cos, sin);
    rowOfFrequency = new int[length];
    for (int k = 0; k < length; k++) {
      for (int span = length, rest = k; span > 1; rest /= radix(span), span /= radix(span)) {
        rowOfFrequency[k] += rest % radix(span) * (span / radix(span));
      }
    }
  }

  @Override
  public void transform(float[][] re, float[][] im, int width) {
    for (int span = length; span > 1; span /= radix(span)) {
      int step = span / radix(span);
      for (int block = 0; block < length; block += span) {
        for (int k = 0; k < step; k++) {
          butterfly(re, im, block + k, step, radix(span), k * (length / span), width);
        }
      }
    }
    sortByFrequency(re);
    sortByFrequency(im);
  }

  private static int radix(int span) {
    return span % 4 == 0 ? 4 : span % 2 == 0 ? 2 : span % 3 == 0 ? 3 : 5;
  }

  /** In place, the stages leave a frequency's digits reversed. */
  private void sortByFrequency(float[][] rows) {
    float[][] unsorted = Arrays.copyOf(rows, length);
    for (int k = 0; k < length; k++) {
      rows[k] = unsorted[rowOfFrequency[k]];
    }
  }

  /** Transforms rows a, a + step and so on, and turns output q by q · turn entries of the table. */
  private void butterfly(float[][] re, float[][] im, int a, int step, int radix, int turn, int n) {
    switch (radix) {
      case 2 -> Butterflies.radix2(re, im, a, a + step, table, turn, n);
      case 4 -> radix4(re, im, a, step, turn, n);
      default -> oddRadix(re, im, a, step, radix, turn, n);
    }
  }

  private void radix4(float[][] re, float[][] im, int a, int step, int turn, int n) {
    Kernels.active().butterfly(re, im, a, step, table, turn, n);
    swap(re, a + step, re, a + 2 * step);
    swap(im, a + step, im, a + 2 * step);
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
      Butterflies.radix2(re, im, low, high, table, (radix - q) * turn, n);
      Butterflies.rotate(re[low], im[low], table, q * turn, n);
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
