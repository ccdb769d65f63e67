package org.diffeoj.transport;

import org.diffeoj.fft.Spectral;
import org.diffeoj.grid.Fields;
import org.diffeoj.interpolation.Stencil;
import org.jspecify.annotations.Nullable;

/**
 * The paper's SL scheme: each node takes the cubic spline's value at the foot of its
 * characteristic. The feet depend on the velocity alone, so they are traced once for all steps.
 */
final class SemiLagrangian extends Transport {
  private final Stencil upstream;
  private final Stencil downstream;
  private final float[][] drift;

  /** By how much an adjoint step concentrates λ. */
  private final float[] growth;

  private boolean adjointReady;

  SemiLagrangian(Spectral spectral, double cfl) {
    super(spectral, new PlainAdvection(spectral), cfl);
    upstream = new Stencil(spectral.grid());
    downstream = upstream.sibling();
    drift = spectral.grid().newVectorField();
    growth = spectral.grid().newField();
  }

  @Override
  void velocityChanged() {
    trace(-1.0 / steps(), upstream);
    adjointReady = false;
  }

  @Override
  void stepState(float[] m, @Nullable Source source) {
    if (source != null) {
      Fields.add(0.5 / steps(), source.before(), m);
    }
    upstream.interpolate(m, m);
    if (source != null) {
      Fields.add(0.5 / steps(), source.after(), m);
    }
  }

  @Override
  void stepAdjoint(float[] lambda, @Nullable Source source) {
    if (!adjointReady) {
      prepareAdjoint();
    }
    if (source != null) {
      Fields.add(0.5 / steps(), source.before(), lambda);
    }
    downstream.interpolate(lambda, lambda);
    Fields.addProduct(1, growth, lambda, lambda);
    if (source != null) {
      Fields.add(0.5 / steps(), source.after(), lambda);
    }
  }

  /** Heun's method along the characteristic, over a signed time. */
  private void trace(double dt, Stencil feet) {
    float[][] v = wind.components();
    feet.locate(dt, v);
    for (int a = 0; a < v.length; a++) {
      feet.interpolate(v[a], drift[a]);
      Fields.add(1, v[a], drift[a]);
    }
    feet.locate(dt / 2, drift);
  }

  /** growth = ½Δt·(a + (1 + Δt·a)·b), with div v = a at the foot and b at the node. */
  private void prepareAdjoint() {
    double dt = 1.0 / steps();
    trace(dt, downstream);
    float[] atNode = wind.divergence();
    float[] atFoot = drift[0];
    downstream.interpolate(atNode, atFoot);
    Fields.combine(dt / 2, atFoot, dt / 2, atNode, growth);
    Fields.addProduct(dt * dt / 2, atFoot, atNode, growth);
    adjointReady = true;
  }
}
