package org.diffeoj.solver;

/**
 * The end of a Newton solve.
 *
 * @param velocity the velocity's spectrum
 * @param mismatch the misfit, relative to its value at zero velocity
 * @param gradient the gradient's largest entry, relative to its value at the start
 */
public record Solution(float[][] velocity, Stop stop, double mismatch, double gradient) {
  /** Why the Newton loop ended. */
  public enum Stop {
    /** The gradient fell to the tolerance. */
    CONVERGED,
    /** The gradient is at the level of rounding errors, as for an image on itself. */
    NEGLIGIBLE_GRADIENT,
    /** The last step lowered the objective, or the next could lower it, by too small a share. */
    STALLED,
    /** A linear model's next step would move no point by a hundredth of a pixel. */
    SMALL_STEP,
    MAX_ITERATIONS,
    /** No step lowered the objective enough; discretisation error does this near the optimum. */
    NO_PROGRESS,
    /** The user stopped it. */
    STOPPED
  }

  /** The figures alone, to keep without holding on to a large field. */
  public Solution withoutVelocity() {
    return new Solution(new float[0][], stop, mismatch, gradient);
  }
}
