package org.diffeoj.map.field;

import java.util.Arrays;
import org.diffeoj.space.Affine;

/**
 * The inverse of x + u(x), for a displacement that is no flow. Where that folds, it gives one of
 * the points.
 */
public record InverseField(SplineField field) implements Displacing {
  private static final int MAX_STEPS = 40;
  private static final double EXACT_CELLS = 1e-3;
  private static final double PROBE_CELLS = 0.05;

  @Override
  public void displace(double[][] points) {
    double[] goal = new double[points.length];
    for (int i = 0; i < points[0].length; i++) {
      for (int a = 0; a < goal.length; a++) {
        goal[a] = points[a][i];
      }
      double[] found = solve(goal);
      for (int a = 0; a < goal.length; a++) {
        points[a][i] = found[a];
      }
    }
  }

  /** By Newton's method, which renews its Jacobian only when a step gains little. */
  private double[] solve(double[] goal) {
    double[] x = goal;
    double[] miss = miss(x, goal);
    Affine inverse = Affine.identity(goal.length);
    double share = 1;
    for (int step = 0; step < MAX_STEPS && cells(miss) > EXACT_CELLS; step++) {
      double[] trial = inverse.apply(miss);
      for (int a = 0; a < trial.length; a++) {
        trial[a] = x[a] - share * trial[a];
      }
      double[] left = miss(trial, goal);
      double kept = cells(left) / cells(miss);
      if (kept < 1) {
        x = trial;
        miss = left;
      }
      share = kept < 1 ? 1 : step == 0 ? share : share / 2;
      if (!(kept < 0.3)) {
        Affine jacobian = jacobian(x, goal, miss);
        inverse = jacobian.determinant() > 1e-3 ? jacobian.inverse() : Affine.identity(goal.length);
      }
    }
    return x;
  }

  private Affine jacobian(double[] x, double[] goal, double[] miss) {
    int d = x.length;
    double[] matrix = new double[d * d];
    for (int c = 0; c < d; c++) {
      double step = PROBE_CELLS * field.grid().spacing(c);
      double[] probe = x.clone();
      probe[c] += step;
      double[] there = miss(probe, goal);
      for (int r = 0; r < d; r++) {
        matrix[r * d + c] = (there[r] - miss[r]) / step;
      }
    }
    return Affine.of(matrix, new double[d]);
  }

  private double[] miss(double[] x, double[] goal) {
    double[] miss = field.at(x);
    Arrays.setAll(miss, a -> x[a] + miss[a] - goal[a]);
    return miss;
  }

  private double cells(double[] vector) {
    double squares = 0;
    for (int a = 0; a < vector.length; a++) {
      squares += vector[a] * vector[a] / (field.grid().spacing(a) * field.grid().spacing(a));
    }
    return Math.sqrt(squares);
  }
}
