package org.diffeoj.solver;

import org.diffeoj.fft.Fourier;
import org.diffeoj.grid.Fields;

/** The figures behind MacKay's evidence rule, which sets β from a solution that was found. */
public final class Evidence {
  private static final double TOLERANCE = 0.02;
  private static final int MAX_ITERATIONS = 10;

  private Evidence() {}

  /**
   * γ = tr((R + Q)⁻¹·Q), the number of the velocity's parameters that the data determine, from one
   * random probe. The misfit must be linearised at v.
   */
  public static double determinedParameters(Misfit misfit, Regularizer regularizer, float[][] v) {
    Fourier fourier = misfit.fourier();
    float[][] probe = Probe.whiteNoise(fourier);
    float[][] field = fourier.grid().newVectorField();
    float[][] force = fourier.grid().newVectorField();
    float[][] load = fourier.newVectorSpectrum();
    float[][] response = fourier.newVectorSpectrum();
    fourier.inverse(probe, field);
    misfit.applyHessian(field, force);
    fourier.forward(force, load);
    new NewtonSystem(misfit, regularizer, StepPreconditioner.regularization(misfit))
        .solve(v, load, response, TOLERANCE, MAX_ITERATIONS);
    return -Fields.dot(probe, response) * fourier.grid().points();
  }

  /** ⟨v, R·v⟩, as a mean over the domain. */
  public static double roughness(Fourier fourier, Regularizer regularizer, float[][] v) {
    float[][] penaltyGradient = fourier.newVectorSpectrum();
    regularizer.operator(fourier.modes()).apply(v, penaltyGradient);
    return Fields.dot(v, penaltyGradient);
  }
}
