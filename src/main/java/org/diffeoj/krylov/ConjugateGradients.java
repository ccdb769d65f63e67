package org.diffeoj.krylov;

import org.diffeoj.grid.Fields;

/**
 * Preconditioned conjugate gradients (Hestenes and Stiefel, 1952) for A·x = b, from x = 0.
 *
 * <p>Each direction is made conjugate to the one before explicitly (Notay, 2000), which tolerates a
 * preconditioner that is itself an inexact solve.
 */
public final class ConjugateGradients {
  /** Why the iteration ended. */
  public enum Stop {
    CONVERGED,
    MAX_ITERATIONS,
    /** A is not positive definite. If this shows at once, x is the first direction. */
    NEGATIVE_CURVATURE,
    INDEFINITE_PRECONDITIONER
  }

  /**
   * How a solve went.
   *
   * @param iterations the number of products with A
   * @param residual the norm of the recursively updated residual, relative to that of b
   */
  public record Outcome(Stop stop, int iterations, double residual) {}

  private final float[][] r;
  private final float[][] z;
  private final float[][] p;
  private final float[][] ap;

  /** Allocates the workspace for vectors shaped like this one. */
  public ConjugateGradients(float[][] like) {
    r = Fields.zerosLike(like);
    z = Fields.zerosLike(like);
    p = Fields.zerosLike(like);
    ap = Fields.zerosLike(like);
  }

  /** Overwrites x, which may be b. */
  public Outcome solve(
      LinearOperator a,
      LinearOperator preconditioner,
      float[][] b,
      float[][] x,
      double tolerance,
      int maxIterations) {
    Fields.copy(b, r);
    Fields.clear(x);
    double first = Fields.norm(r);
    double residual = first == 0 ? 0 : 1;
    double pAp = 0;
    int k = 0;
    while (residual > tolerance) {
      if (k == maxIterations) {
        return new Outcome(Stop.MAX_ITERATIONS, k, residual);
      }
      preconditioner.apply(r, z);
      double rz = Fields.dot(r, z);
      if (!(rz > 0)) {
        return new Outcome(Stop.INDEFINITE_PRECONDITIONER, k, residual);
      }
      if (k == 0) {
        Fields.copy(z, p);
      } else {
        Fields.combine(1, z, -Fields.dot(z, ap) / pAp, p, p);
      }
      a.apply(p, ap);
      k++;
      pAp = Fields.dot(p, ap);
      if (!(pAp > 0)) {
        Fields.add(k == 1 ? 1 : 0, p, x);
        return new Outcome(Stop.NEGATIVE_CURVATURE, k, residual);
      }
      Fields.add(rz / pAp, p, x);
      Fields.add(-rz / pAp, ap, r);
      residual = Fields.norm(r) / first;
    }
    return new Outcome(Stop.CONVERGED, k, residual);
  }
}
