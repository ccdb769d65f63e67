package org.diffeoj.engine.similarity;

/**
 * Pearson's correlation of two images over the pixels where both have data.
 *
 * @param coefficient 0 if either image is flat there
 * @param pixels how many such pixels there are
 */
public record Correlation(double coefficient, int pixels) {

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
}
