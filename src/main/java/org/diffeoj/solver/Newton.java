package org.diffeoj.solver;

import java.util.function.Consumer;
import org.diffeoj.grid.Fields;
import org.diffeoj.solver.Solution.Stop;
import org.jspecify.annotations.Nullable;

/**
 * The paper's globalised, inexact Newton–Krylov method. Every preset and every level of the pyramid
 * runs this loop; they differ in the misfit, the regulariser, the preconditioner and the limits.
 */
public final class Newton {
  private static final double ARMIJO = 1e-4;
  private static final double MAX_FORCING = 0.5;

  /**
   * When to stop.
   *
   * @param tolerance for the gradient's largest entry, relative to its first value
   * @param negligibleGradient for that entry itself
   * @param minDecrease a step that lowers J by a smaller fraction is the last
   * @param maxForcing the largest relative residual at which an inner solve may stop
   */
  public record Limits(
      double tolerance,
      double negligibleGradient,
      double minDecrease,
      int maxIterations,
      double maxForcing,
      int maxInnerIterations,
      int maxHalvings) {
    public static Limits paper(double tolerance, int maxIterations) {
      return new Limits(tolerance, 1e-5, 0, maxIterations, MAX_FORCING, 500, 12);
    }

    private @Nullable Stop reasonToStop(int step, double norm, double gradient, double decrease) {
      if (norm > 0 && gradient <= tolerance) {
        return Stop.CONVERGED;
      } else if (norm <= negligibleGradient) {
        return Stop.NEGLIGIBLE_GRADIENT;
      } else if (decrease < minDecrease) {
        return Stop.STALLED;
      }
      return step == maxIterations ? Stop.MAX_ITERATIONS : null;
    }
  }

  /**
   * The state after a Newton step, or, as number 0, before the first. The next step overwrites the
   * velocity.
   */
  public record Step(
      int number,
      double beta,
      double objective,
      double mismatch,
      double gradient,
      int innerIterations,
      double length,
      float[][] velocity) {}

  private final Misfit misfit;
  private final StepPreconditioner preconditioner;
  private final Limits limits;
  private final Consumer<Step> listener;

  /** Later solves, which start warm, are measured against the first one's start too. */
  private double firstGradient = Double.NaN;

  private double misfitAtRest = Double.NaN;

  public Newton(
      Misfit misfit, StepPreconditioner preconditioner, Limits limits, Consumer<Step> listener) {
    this.misfit = misfit;
    this.preconditioner = preconditioner;
    this.limits = limits;
    this.listener = listener;
  }

  /** Minimises J from the spectrum {@code start}, which is left unchanged. */
  public Solution solve(Regularizer regularizer, float[][] start) {
    if (Double.isNaN(misfitAtRest)) {
      misfitAtRest = misfit.evaluate(misfit.fourier().grid().newVectorField());
    }
    return iterate(regularizer, start, true);
  }

  /** The velocity of {@link #solve} alone. That saves the evaluations which only give figures. */
  public float[][] velocity(Regularizer regularizer, float[][] start) {
    return iterate(regularizer, start, false).velocity();
  }

  private Solution iterate(Regularizer regularizer, float[][] start, boolean figures) {
    Objective objective = new Objective(misfit, regularizer);
    NewtonSystem system = new NewtonSystem(misfit, regularizer, preconditioner);
    float[][] v = Fields.copyOf(start);
    regularizer.restrict(v);
    float[][] g = Fields.zerosLike(v);
    float[][] step = Fields.zerosLike(v);
    double decrease = 1;
    double length = 0;
    int inner = 0;
    objective.evaluate(v);
    for (int k = 0; ; k++) {
      double value = objective.linearize(g);
      double norm = figures ? objective.reducedGradientNorm(g) : Fields.norm(g);
      firstGradient = Double.isNaN(firstGradient) ? norm : firstGradient;
      double gradient = ratio(norm, firstGradient);
      double mismatch = ratio(objective.misfit(), misfitAtRest);
      listener.accept(new Step(k, regularizer.beta(), value, mismatch, gradient, inner, length, v));

      Stop stop = limits.reasonToStop(k, norm, gradient, decrease);
      if (stop != null) {
        return new Solution(v, stop, mismatch, gradient);
      }
      double forcing = Math.min(limits.maxForcing, gradient);
      inner = system.solve(v, g, step, forcing, limits.maxInnerIterations).iterations();
      double slope = Fields.dot(g, step);
      // The slope bounds what a step can gain, so one that falls far short need not be tried.
      if (slope < 0 && -slope < limits.minDecrease * value / 4) {
        return new Solution(v, Stop.STALLED, mismatch, gradient);
      }
      length = searchLine(objective, value, slope, v, g, step);
      if (length == 0) {
        listener.accept(
            new Step(k + 1, regularizer.beta(), value, mismatch, gradient, inner, 0, v));
        return new Solution(v, Stop.NO_PROGRESS, mismatch, gradient);
      }
      Fields.add(length, step, v);
      decrease = 1 - (objective.misfit() + objective.penalty()) / value;
      if (!figures && (k + 1 == limits.maxIterations || decrease < limits.minDecrease)) {
        return new Solution(v, Stop.STALLED, Double.NaN, Double.NaN);
      }
    }
  }

  /** Armijo backtracking. Leaves the objective at the accepted point; returns 0 if none is. */
  private double searchLine(
      Objective objective, double value, double slope, float[][] v, float[][] g, float[][] step) {
    float[][] trial = g; // The gradient has served its purpose.
    double length = 1;
    for (int halvings = 0; halvings <= limits.maxHalvings && slope < 0; halvings++) {
      Fields.combine(length, step, 1, v, trial);
      if (objective.evaluate(trial) <= value + ARMIJO * length * slope) {
        return length;
      }
      length /= 2;
    }
    return 0;
  }

  private static double ratio(double value, double first) {
    return first > 0 ? value / first : 0;
  }
}
