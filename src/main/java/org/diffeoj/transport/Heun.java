package org.diffeoj.transport;

import java.util.function.BiConsumer;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Spectral;
import org.jspecify.annotations.Nullable;

/** The paper's RK2 and RK2A: Heun's method in time, spectral derivatives in space. */
final class Heun extends Transport {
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
