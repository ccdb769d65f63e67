package org.diffeoj.workflow.measure;

import java.util.Arrays;
import org.diffeoj.space.Affine;

/** The direction of greatest stretch: the leading eigenvector of a Cauchy–Green tensor. */
final class MainDirection {
  /**
   * Raises the tensor to a power of a million, which tells stretches apart that differ by a
   * thousandth of a percent.
   */
  private static final int SQUARINGS = 20;

  private MainDirection() {}

  /** A unit vector whose largest component is positive; NaN if all directions stretch alike. */
  static double[] of(double[] tensor, int d) {
    Affine power = Affine.of(tensor, new double[d]);
    for (int i = 0; i <= SQUARINGS; i++) {
      double trace = power.get(0, 0) + power.get(1, 1) + (d == 3 ? power.get(2, 2) : 0);
      power = power.then(Affine.scaling(d, 1 / trace));
      power = i < SQUARINGS ? power.then(power) : power;
    }
    // Now it is e·eᵀ, unless two eigenvalues are equal.
    int largest = 0;
    for (int a = 1; a < d; a++) {
      largest = power.get(a, a) > power.get(largest, largest) ? a : largest;
    }
    double[] direction = new double[d];
    for (int a = 0; a < d; a++) {
      direction[a] = power.get(a, largest) / Math.sqrt(power.get(largest, largest));
    }
    if (!(Arrays.stream(direction).map(x -> x * x).sum() > 0.99)) {
      Arrays.fill(direction, Double.NaN);
    }
    return direction;
  }
}
