package org.diffeoj.krylov;

import org.diffeoj.grid.Fields;

/** The largest eigenvalue of a symmetric, positive operator, by Lanczos's three-term recurrence. */
public final class Lanczos {
  private static final int MIN_STEPS = 6;
  private static final int MAX_STEPS = 30;
  private static final double TOLERANCE = 1e-4;
  private static final int BISECTIONS = 50;

  private Lanczos() {}

  /** Approaches the eigenvalue from below. Overwrites {@code start}, which must not be zero. */
  public static double largestEigenvalue(LinearOperator a, float[][] start) {
    double[] alpha = new double[MAX_STEPS];
    double[] beta = new double[MAX_STEPS + 1];
    float[][] q = start;
    float[][] previous = Fields.zerosLike(q);
    float[][] w = Fields.zerosLike(q);
    Fields.scale(1 / Fields.norm(q), q, q);
    double estimate = 0;
    for (int k = 0; k < MAX_STEPS; k++) {
      a.apply(q, w);
      alpha[k] = Fields.dot(q, w);
      Fields.add(-alpha[k], q, w);
      Fields.add(-beta[k], previous, w);
      beta[k + 1] = Fields.norm(w);
      double before = estimate;
      estimate = largestRitzValue(alpha, beta, k + 1);
      boolean settled = k >= MIN_STEPS && estimate - before <= TOLERANCE * estimate;
      if (settled || !(beta[k + 1] > 1e-6 * estimate)) {
        break;
      }
      Fields.copy(q, previous);
      Fields.scale(1 / beta[k + 1], w, q);
    }
    return estimate;
  }

  private static double largestRitzValue(double[] alpha, double[] beta, int n) {
    double low = 0;
    double high = 0;
    for (int k = 0; k < n; k++) {
      high = Math.max(high, alpha[k] + beta[k] + beta[k + 1]);
    }
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (exceedsSpectrum(middle, alpha, beta, n)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** Whether x·I minus the tridiagonal matrix has only positive pivots. */
  private static boolean exceedsSpectrum(double x, double[] alpha, double[] beta, int n) {
    double pivot = 1;
    for (int k = 0; k < n && pivot > 0; k++) {
      pivot = x - alpha[k] - beta[k] * beta[k] / pivot;
    }
    return pivot > 0;
  }
}
