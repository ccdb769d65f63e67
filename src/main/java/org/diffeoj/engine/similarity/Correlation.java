package org.diffeoj.engine.similarity;

/**
 * Pearson's correlation of two images over the pixels where both have data.
 *
 * @param coefficient 0 if either image is flat there
 * @param pixels how many such pixels there are
 */
public record Correlation(double coefficient, int pixels) {
  private static final int BINS = 16;

  public static Correlation of(float[] a, float[] b) {
    int n = 0;
    double sumA = 0;
    double sumB = 0;
    double aa = 0;
    double ab = 0;
    double bb = 0;
    for (int i = 0; i < a.length; i++) {
      double x = a[i];
      double y = b[i];
      if (!Double.isNaN(x + y)) {
        n++;
        sumA += x;
        sumB += y;
        aa += x * x;
        ab += x * y;
        bb += y * y;
      }
    }
    double spread = Math.sqrt((aa - sumA * sumA / n) * (bb - sumB * sumB / n));
    return new Correlation(spread > 1e-9 * n ? (ab - sumA * sumB / n) / spread : 0, n);
  }

  /**
   * The correlation ratio: like a correlation coefficient, but for the best function of any shape
   * from {@code predictor}, which lies in [0, 1], to {@code values}.
   */
  static double ratio(float[] predictor, float[] values) {
    double[] counts = new double[BINS];
    double[] sums = new double[BINS];
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      if (!Float.isNaN(predictor[i] + values[i])) {
        int bin = Math.max(0, Math.min(BINS - 1, (int) (predictor[i] * BINS)));
        counts[bin]++;
        sums[bin] += values[i];
        squares += values[i] * values[i];
      }
    }
    double count = 0;
    double sum = 0;
    double between = 0;
    for (int bin = 0; bin < BINS; bin++) {
      count += counts[bin];
      sum += sums[bin];
      between += counts[bin] == 0 ? 0 : sums[bin] * sums[bin] / counts[bin];
    }
    double mean = sum * sum / count;
    return squares - mean > 1e-9 * count
        ? Math.sqrt(Math.max(0, (between - mean) / (squares - mean)))
        : 0;
  }
}
