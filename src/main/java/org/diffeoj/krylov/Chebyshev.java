package org.diffeoj.krylov;

import org.diffeoj.grid.Fields;

/**
 * The Chebyshev semi-iteration for A·x = b, from x = 0 (Saad, Iterative Methods for Sparse Linear
 * Systems, algorithm 12.1). A fixed number of steps is a fixed polynomial in A, and so a linear,
 * symmetric preconditioner.
 */
public final class Chebyshev {
  private final float[][] r;
  private final float[][] d;
  private final float[][] ad;

  /** Allocates the workspace for vectors shaped like this one. */
  public Chebyshev(float[][] like) {
    r = Fields.zerosLike(like);
    d = Fields.zerosLike(like);
    ad = Fields.zerosLike(like);
  }

  /**
   * Takes {@code steps} steps, which cost one product with A fewer, and overwrites x.
   *
   * @return whether the residual stayed below b, as it must if A's spectrum is within [min, max]
   */
  public boolean solve(
      LinearOperator a, float[][] b, float[][] x, int steps, double min, double max) {
    double theta = (max + min) / 2;
    double delta = (max - min) / 2;
    double sigma = theta / delta;
    double rho = 1 / sigma;
    Fields.copy(b, r);
    Fields.scale(1 / theta, r, d);
    Fields.copy(d, x);
    for (int k = 1; k < steps; k++) {
      a.apply(d, ad);
      Fields.add(-1, ad, r);
      double next = 1 / (2 * sigma - rho);
      Fields.combine(next * rho, d, 2 * next / delta, r, d);
      Fields.add(1, d, x);
      rho = next;
    }
    return Fields.norm(r) <= Fields.norm(b);
  }
}
