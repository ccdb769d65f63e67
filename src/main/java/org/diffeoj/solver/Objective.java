package org.diffeoj.solver;

import org.diffeoj.fft.Fourier;
import org.diffeoj.grid.Fields;
import org.jspecify.annotations.Nullable;

/**
 * J(v) = misfit(v) + ½⟨v, R·v⟩, with v as a spectrum.
 *
 * <p>The unknown never passes through space and back: in single precision, R applied to a rounded
 * velocity would be noise.
 */
public final class Objective {
  private final Misfit misfit;
  private final Fourier fourier;
  private final Symbol operator;
  private final Regularizer regularizer;
  private @Nullable Symbol projection;
  private final float[][] velocity;
  private final float[][] force;
  private final float[][] penaltyGradient;
  private double penalty;
  private double misfitValue;

  public Objective(Misfit misfit, Regularizer regularizer) {
    this.misfit = misfit;
    fourier = misfit.fourier();
    operator = regularizer.operator(fourier.modes());
    this.regularizer = regularizer;
    velocity = fourier.grid().newVectorField();
    force = fourier.grid().newVectorField();
    penaltyGradient = fourier.newVectorSpectrum();
  }

  /** Moves to v and returns J there. */
  public double evaluate(float[][] v) {
    operator.apply(v, penaltyGradient);
    penalty = Fields.dot(v, penaltyGradient) / 2;
    fourier.inverse(v, velocity);
    misfitValue = misfit.evaluate(velocity);
    return misfitValue + penalty;
  }

  /** Overwrites g with R·v + b at the last v evaluated, and returns J under renewed weights. */
  public double linearize(float[][] g) {
    misfitValue = misfit.linearize(force);
    fourier.forward(force, g);
    Fields.add(1, penaltyGradient, g);
    return misfitValue + penalty;
  }

  /** The largest entry in space of the paper's reduced gradient. Call it after linearising. */
  public double reducedGradientNorm(float[][] g) {
    if (projection == null) {
      projection = regularizer.projection(fourier.modes());
    }
    projection.apply(g, penaltyGradient);
    fourier.inverse(penaltyGradient, force);
    return Fields.maxAbs(force);
  }

  public double misfit() {
    return misfitValue;
  }

  public double penalty() {
    return penalty;
  }
}
