package org.diffeoj.solver;

import org.diffeoj.krylov.LinearOperator;

/** Supplies approximate inverses of the {@link SplitHessian}. */
@FunctionalInterface
public interface StepPreconditioner {
  /**
   * The approximate inverse at the velocity v, where the misfit has just been linearised.
   *
   * @param tolerance the relative residual at which the outer solve will stop
   */
  LinearOperator at(float[][] v, Regularizer regularizer, double tolerance);

  /**
   * The inverse of the regulariser, shifted by the misfit's typical curvature. Without a shift this
   * is the paper's, which the split system has applied already.
   */
  static StepPreconditioner regularization(Misfit misfit) {
    return (v, regularizer, tolerance) ->
        regularizer.shiftedInverse(misfit.fourier().modes(), misfit.typicalCurvature())::apply;
  }
}
