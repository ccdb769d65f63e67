package org.diffeoj.transport;

import org.diffeoj.fft.Spectral;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.settings.Scheme;
import org.jspecify.annotations.Nullable;

/**
 * A time-stepping scheme for the state equation ∂m/∂t + v·∇m = f, forward from t = 0 to 1, and for
 * its adjoint −∂λ/∂t − div(λv) = f, backward. The velocity is stationary and the domain periodic.
 *
 * <p>Steps work in place. An instance owns buffers, so it serves one caller at a time.
 */
public abstract sealed class Transport permits SemiLagrangian, Heun {
  private static final int MIN_STEPS = 2;

  final Spectral spectral;
  final Advection advection;
  final VelocityField wind;
  private final double cfl;
  private int steps = MIN_STEPS;

  /** The right-hand side f at the beginning and at the end of a step. */
  record Source(float[] before, float[] after) {}

  Transport(Spectral spectral, Advection advection, double cfl) {
    this.spectral = spectral;
    this.advection = advection;
    this.cfl = cfl;
    wind = new VelocityField(spectral);
  }

  public static Transport of(Scheme scheme, Spectral spectral, double cfl) {
    return switch (scheme) {
      case SL -> new SemiLagrangian(spectral, cfl);
      case RK2 -> new Heun(spectral, new PlainAdvection(spectral), cfl);
      case RK2A -> new Heun(spectral, new AntisymmetricAdvection(spectral), cfl);
    };
  }

  /** Uses this velocity, uncopied, with as many steps as the CFL number asks for. */
  public final void setVelocity(float[][] velocity) {
    Grid grid = spectral.grid();
    double cells = 0;
    for (int a = 0; a < velocity.length; a++) {
      cells = Math.max(cells, Fields.maxAbs(velocity[a]) / grid.spacing(a));
    }
    setVelocity(velocity, Math.max(MIN_STEPS, (int) Math.ceil(cells / cfl)));
  }

  /** Uses this velocity, uncopied, with a given number of steps. */
  public final void setVelocity(float[][] velocity, int timeSteps) {
    wind.set(velocity);
    steps = timeSteps;
    velocityChanged();
  }

  public final int steps() {
    return steps;
  }

  /** Turns m at t = 0 into m at t = 1. */
  public final void solveState(float[] m) {
    double before = Fields.maxAbs(m);
    for (int j = 0; j < steps; j++) {
      stepState(m, null);
    }
    requireStableState(before, m);
  }

  /** Turns λ at t = 1 into λ at t = 0. */
  public final void solveAdjoint(float[] lambda) {
    double before = Fields.norm(lambda);
    for (int j = 0; j < steps; j++) {
      stepAdjoint(lambda, null);
    }
    requireStableAdjoint(before, lambda);
  }

  abstract void velocityChanged();

  abstract void stepState(float[] m, @Nullable Source source);

  abstract void stepAdjoint(float[] lambda, @Nullable Source source);

  /** Throws {@link ArithmeticException} if m has blown up, which only an explicit scheme's can. */
  void requireStableState(double largestBefore, float[] m) {}

  /** The same for λ. */
  void requireStableAdjoint(double normBefore, float[] lambda) {}
}
