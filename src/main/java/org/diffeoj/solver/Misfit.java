package org.diffeoj.solver;

import org.diffeoj.fft.Fourier;

/**
 * The data's part of the objective, as a function of the velocity in space. Values are means over
 * the domain, and derivatives are taken in the matching inner product.
 *
 * <p>It is stateful: {@link #evaluate} moves it to a velocity, and {@link #linearize} fixes weights
 * and derivatives there. Values are comparable only between two linearisations.
 */
public interface Misfit {
  /** The velocity's grid. */
  Fourier fourier();

  /** The value at a velocity, whose arrays must then stay unchanged until after linearising. */
  double evaluate(float[][] velocity);

  /** Overwrites the force b with the gradient, and returns the value under renewed weights. */
  double linearize(float[][] force);

  /** Overwrites {@code out} with Q·direction, the Hessian's product at the linearisation. */
  void applyHessian(float[][] direction, float[][] out);

  /** Whether a product with the Hessian costs about as little as a pass over its argument. */
  default boolean hasCheapHessian() {
    return false;
  }

  /** A multiple of the identity that resembles Q, or 0 if none is known. */
  default double typicalCurvature() {
    return 0;
  }
}
