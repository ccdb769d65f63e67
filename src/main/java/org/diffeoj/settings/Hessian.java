package org.diffeoj.settings;

/** The second derivative that a Newton step uses. */
public enum Hessian {
  /** The true Hessian without the terms that vanish with the residual. */
  GAUSS_NEWTON,
  /** The true Hessian. */
  NEWTON,
  /** Gauss–Newton lumped into one small matrix per grid point; it needs no transport to apply. */
  POINTWISE
}
