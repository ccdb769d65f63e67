package org.diffeoj.transport;

/**
 * A discrete form of C(w)·m = w·∇m, and its two transposes. Forms that are equal on paper differ on
 * a grid, and the gradient is only consistent if all three operators come from the same one.
 */
interface Advection {
  /** out = factor · C(w)·m, given m's gradient. */
  void apply(double factor, VelocityField w, float[] m, float[][] gradient, float[] out);

  /** out = −C(w)ᵀ·λ, a form of div(λw). */
  void applyAdjoint(VelocityField w, float[] lambda, float[] out);

  /** Adds weight times the derivative of ⟨λ, C(w)·m⟩ by w, a form of λ∇m. */
  void addForce(double weight, float[] lambda, float[] m, float[][] gradient, float[][] force);
}
