package org.diffeoj.settings;

/** The solver inside the two-level preconditioner. */
public enum CoarseSolver {
  /** A fixed number of Chebyshev steps. */
  CHEBYSHEV,
  /** Conjugate gradients, ten times more accurate than the outer solve. */
  PCG
}
