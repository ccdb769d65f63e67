package org.diffeoj.solver;

import org.diffeoj.fft.Fourier;
import org.diffeoj.krylov.LinearOperator;

/**
 * The paper's split-preconditioned Hessian I + R^(−1/2)·Q·R^(−1/2), on spectra. It acts on s =
 * R^(1/2)·ṽ, and its eigenvalues are at least 1 where Q is positive.
 */
public final class SplitHessian implements LinearOperator {
  private final Misfit misfit;
  private final Fourier fourier;
  private final Symbol inverseRoot;
  private final float[][] direction;
  private final float[][] force;

  public SplitHessian(Misfit misfit, Regularizer regularizer) {
    this.misfit = misfit;
    fourier = misfit.fourier();
    inverseRoot = regularizer.inverseRoot(fourier.modes());
    direction = fourier.grid().newVectorField();
    force = fourier.grid().newVectorField();
  }

  @Override
  public void apply(float[][] s, float[][] out) {
    inverseRoot.apply(s, out);
    fourier.inverse(out, direction);
    misfit.applyHessian(direction, force);
    fourier.forward(force, out);
    inverseRoot.applyAndAdd(s, out);
  }

  /** out = R^(−1/2)·x; {@code out} may be {@code x}. */
  public void applyInverseRoot(float[][] x, float[][] out) {
    inverseRoot.apply(x, out);
  }
}
