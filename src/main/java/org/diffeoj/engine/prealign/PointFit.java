package org.diffeoj.engine.prealign;

import java.util.Arrays;
import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.similarity.BlockMatch.Match;
import org.diffeoj.space.Affine;

/**
 * Fits a linear map to pairs of points, of which many may be wrong, by reweighted least squares.
 */
public final class PointFit {

  private PointFit() {}

  /**
   * The alignment near {@code start} that takes each {@code from} to its {@code to}.
   *
   * @param tolerance a pair that misses by this much in the reference counts half
   * @param stiffness how firmly shear is resisted, lest it absorb a bend, as a number of points
   */
  public static Affine fit(
      Motions motions, Affine start, List<Match> pairs, double tolerance, double stiffness) {
    int d = start.dimensions();
    int m = d + 1;
    int steps = Tuning.MOST_STEPS / 2;
    Affine alignment = start;
    for (int step = 0; step < steps; step++) {
      // The weights narrow step by step, so that a poor start does not decide who is right.
      double width = tolerance / motions.radius() * Math.max(1, Math.pow(2, steps / 2.0 - step));
      Affine back = alignment.inverse().then(motions.toCentred());
      Affine moved = alignment.then(start.inverse());
      double trace = moved.get(0, 0) + moved.get(1, 1) + (d == 3 ? moved.get(2, 2) : 0);
      double[][] hessian = new double[d * m][d * m];
      double[] force = new double[d * m];
      for (Match pair : pairs) {
        add(motions.toCentred().apply(pair.from()), back.apply(pair.to()), width, hessian, force);
      }
      for (int a = 0; a < d; a++) {
        for (int b = 0; b < d; b++) {
          // The penalty is on the strain less its mean: shear and unequal scaling.
          double strain = (moved.get(a, b) + moved.get(b, a)) / 2 - (a == b ? trace / d : 0);
          hessian[a * m + b][a * m + b] += stiffness / 2 + Tuning.DAMPING;
          hessian[a * m + b][b * m + a] += stiffness / 2;
          hessian[a * m + a][b * m + b] -= stiffness / d;
          force[a * m + b] -= stiffness * strain;
        }
      }
      double[] motion = motions.best(hessian, force, 1e-9);
      // A linearised step holds only so far, and a longer one could collapse the map.
      double largest = 0;
      for (int e = 0; e < motion.length; e++) {
        largest = Math.max(largest, e % m == d ? 0 : Math.abs(motion[e]));
      }
      alignment =
          motions.map(motion, Math.min(1, 1 / (2 * Tuning.MAX_STRETCH) / largest)).then(alignment);
    }
    return alignment;
  }

  private static void add(
      double[] from, double[] to, double width, double[][] hessian, double[] force) {
    int m = from.length + 1;
    double squared = 0;
    for (int a = 0; a < from.length; a++) {
      squared += (to[a] - from[a]) * (to[a] - from[a]);
    }
    double weight = 1 / (1 + squared / (width * width));
    double[] x = Arrays.copyOf(from, m);
    x[m - 1] = 1;
    for (int a = 0; a < from.length; a++) {
      for (int p = 0; p < m; p++) {
        force[a * m + p] += weight * (to[a] - from[a]) * x[p];
        for (int q = 0; q < m; q++) {
          hessian[a * m + p][a * m + q] += weight * x[p] * x[q];
        }
      }
    }
  }
}
