package org.diffeoj.krylov;

import org.diffeoj.grid.Fields;

/**
 * Preconditioned conjugate gradients (Hestenes and Stiefel, 1952) for A·x = b, from x = 0.
 *
 * <p>Each direction is made conjugate to the one before explicitly, which tolerates a
 * preconditioner that is itself an inexact solve, and an A that is symmetric only up to
 * discretisation. It can be made conjugate to the first few as well: in single precision, rounding
 * keeps bringing back the large eigenvalues that those removed, at the cost of iterations.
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

  /** A direction p with A·p and ⟨p, A·p⟩. */
  private static final class Direction {
    final float[][] p;
    final float[][] ap;
    double pAp;

    Direction(float[][] like) {
      p = Fields.zerosLike(like);
      ap = Fields.zerosLike(like);
    }

    void conjugateTo(Direction earlier) {
      double share = Fields.dot(earlier.p, ap) / earlier.pAp;
      pAp = Fields.addBothAndDot(-share, earlier.p, p, -share, earlier.ap, ap, p);
    }
  }

  private final float[][] r;
  private final int remembered;

  /** The remembered directions, and two more that all later ones take in turn. */
  private final Direction[] directions;

  /** Allocates the workspace for vectors shaped like this one. */
  public ConjugateGradients(float[][] like) {
    this(like, 0);
  }

  /** Also keeps the first {@code remembered} directions, at two vectors each. */
  public ConjugateGradients(float[][] like, int remembered) {
    r = Fields.zerosLike(like);
    this.remembered = remembered;
    directions = new Direction[remembered + 2];
    for (int k = 0; k < directions.length; k++) {
      directions[k] = new Direction(like);
    }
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
    int k = 0;
    for (; residual > tolerance; k++) {
      if (k == maxIterations) {
        return new Outcome(Stop.MAX_ITERATIONS, k, residual);
      }
      Direction d = direction(k);
      preconditioner.apply(r, d.p);
      double rz = Fields.dot(r, d.p);
      if (!(rz > 0)) {
        return new Outcome(Stop.INDEFINITE_PRECONDITIONER, k, residual);
      }
      a.apply(d.p, d.ap);
      for (int j = 0; j < k; j++) {
        if (j < remembered || j == k - 1) {
          d.conjugateTo(direction(j));
        }
      }
      if (k == 0) {
        d.pAp = Fields.dot(d.p, d.ap);
      }
      if (!(d.pAp > 0)) {
        Fields.add(k == 0 ? 1 : 0, d.p, x);
        return new Outcome(Stop.NEGATIVE_CURVATURE, k + 1, residual);
      }
      // Later directions are conjugate to the remembered ones, so they cannot undo rounding there.
      for (int j = 0; j < Math.min(k, remembered); j++) {
        descend(directions[j], Fields.dot(r, directions[j].p), x);
      }
      residual = descend(d, remembered == 0 ? rz : Fields.dot(r, d.p), x) / first;
    }
    return new Outcome(Stop.CONVERGED, k, residual);
  }

  /** Returns the norm of the new residual. */
  private double descend(Direction d, double slope, float[][] x) {
    return Math.sqrt(Fields.addBothAndDot(slope / d.pAp, d.p, x, -slope / d.pAp, d.ap, r, r));
  }

  private Direction direction(int k) {
    return directions[k < remembered ? k : remembered + (k - remembered) % 2];
  }
}
