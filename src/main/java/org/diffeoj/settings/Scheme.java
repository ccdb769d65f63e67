package org.diffeoj.settings;

/** How the transport equations are integrated. */
public enum Scheme {
  /** Semi-Lagrangian; stable at any CFL number. */
  SL,
  /** Heun's method with spectral derivatives. It can blow up even on smooth data. */
  RK2,
  /** Heun's method on the antisymmetric form of the equations. */
  RK2A
}
