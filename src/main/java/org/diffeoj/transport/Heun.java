package org.diffeoj.transport;

import java.util.function.BiConsumer;
import org.diffeoj.fft.Spectral;
import org.diffeoj.grid.Fields;
import org.jspecify.annotations.Nullable;

/** The paper's RK2 and RK2A: Heun's method in time, spectral derivatives in space. */
final class Heun extends Transport {
  /** Only an instability takes a solution this far beyond the equation's own bound. */
  private static final double BLOW_UP = 3;

  private final float[] slope;
  private final float[] predicted;
  private final float[][] gradient;

  Heun(Spectral spectral, Advection advection, double cfl) {
    super(spectral, advection, cfl);
    slope = spectral.grid().newField();
    predicted = spectral.grid().newField();
    gradient = spectral.grid().newVectorField();
  }

  @Override
  void velocityChanged() {}

  @Override
  void stepState(float[] m, @Nullable Source source) {
    step(
        m,
        source,
        (u, out) -> {
          spectral.gradient(u, gradient);
          advection.apply(-1, wind, u, gradient, out);
        });
  }

  @Override
  void stepAdjoint(float[] lambda, @Nullable Source source) {
    step(lambda, source, (u, out) -> advection.applyAdjoint(wind, u, out));
  }

  /** A transported image keeps its range. */
  @Override
  void requireStableState(double largestBefore, float[] m) {
    requireWithin(largestBefore, Fields.maxAbs(m));
  }

  /** The adjoint is a density, whose norm grows no faster than at the rate ½·max |div v|. */
  @Override
  void requireStableAdjoint(double normBefore, float[] lambda) {
    requireWithin(normBefore * Math.exp(Fields.maxAbs(wind.divergence()) / 2), Fields.norm(lambda));
  }

  private static void requireWithin(double bound, double value) {
    if (!(value <= BLOW_UP * bound)) {
      throw new ArithmeticException(
          "The Runge-Kutta time stepping blew up. Use the scheme sl, or rk2a with a cfl of 0.2 or"
              + " less.");
    }
  }

  private void step(float[] u, @Nullable Source source, BiConsumer<float[], float[]> rate) {
    double dt = 1.0 / steps();
    rate.accept(u, slope);
    if (source != null) {
      Fields.add(1, source.before(), slope);
    }
    Fields.combine(1, u, dt, slope, predicted);
    Fields.add(dt / 2, slope, u);
    rate.accept(predicted, slope);
    if (source != null) {
      Fields.add(1, source.after(), slope);
    }
    Fields.add(dt / 2, slope, u);
  }
}
