package org.diffeoj.solver;

import org.diffeoj.grid.Fields;
import org.diffeoj.krylov.ConjugateGradients;
import org.diffeoj.krylov.LinearOperator;

/** Solves H·ṽ = −g for a Newton step, by conjugate gradients on the split system. */
public final class NewtonSystem {
  /** What is left of the identity on the mean: enough to hold it where the images say nothing. */
  private static final float MEAN_DAMPING = 1e-4f;

  /** Remembered directions save products with a costly Hessian, so a little memory goes to them. */
  private static final int MAX_REMEMBERED = 20;

  private static final long REMEMBERED_FLOATS = 1 << 22;

  private final Regularizer regularizer;
  private final StepPreconditioner preconditioner;
  private final SplitHessian hessian;
  private final ConjugateGradients conjugateGradients;

  public NewtonSystem(Misfit misfit, Regularizer regularizer, StepPreconditioner preconditioner) {
    this.regularizer = regularizer;
    this.preconditioner = preconditioner;
    hessian = new SplitHessian(misfit, regularizer);
    float[][] like = misfit.fourier().newVectorSpectrum();
    long affordable = REMEMBERED_FLOATS / (2L * like.length * like[0].length);
    int remembered = misfit.hasCheapHessian() ? 0 : (int) Math.min(MAX_REMEMBERED, affordable);
    conjugateGradients = new ConjugateGradients(like, remembered);
  }

  /** Overwrites {@code step}. The misfit must be linearised at v, where the gradient is g. */
  public ConjugateGradients.Outcome solve(
      float[][] v, float[][] g, float[][] step, double tolerance, int maxIterations) {
    LinearOperator inverse = preconditioner.at(v, regularizer, tolerance);
    ConjugateGradients.Outcome outcome = solve(inverse, g, step, tolerance, maxIterations);
    if (outcome.stop() == ConjugateGradients.Stop.INDEFINITE_PRECONDITIONER
        && outcome.iterations() == 0) {
      return solve(Fields::copy, g, step, tolerance, maxIterations);
    }
    return outcome;
  }

  private ConjugateGradients.Outcome solve(
      LinearOperator inverse, float[][] g, float[][] step, double tolerance, int maxIterations) {
    hessian.applyInverseRoot(g, step);
    Fields.scale(-1, step, step);
    ConjugateGradients.Outcome outcome =
        conjugateGradients.solve(this::applyHessian, inverse, step, step, tolerance, maxIterations);
    hessian.applyInverseRoot(step, step);
    return outcome;
  }

  /** The split form stands in β for R's zero on the mean; the true Hessian takes that back. */
  private void applyHessian(float[][] s, float[][] out) {
    hessian.apply(s, out);
    for (int c = 0; c < s.length; c += 2) {
      out[c][0] -= (1 - MEAN_DAMPING) * s[c][0];
    }
  }
}
