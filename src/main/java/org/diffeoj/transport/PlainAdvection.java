package org.diffeoj.transport;

import org.diffeoj.fft.Spectral;
import org.diffeoj.grid.Fields;

/** C(w)·m = w·∇m, as written. */
final class PlainAdvection implements Advection {
  private final Spectral spectral;
  private float[][] flux = {};

  PlainAdvection(Spectral spectral) {
    this.spectral = spectral;
  }

  @Override
  public void apply(double factor, VelocityField w, float[] m, float[][] gradient, float[] out) {
    Fields.clear(out);
    for (int a = 0; a < gradient.length; a++) {
      Fields.addProduct(factor, w.components()[a], gradient[a], out);
    }
  }

  @Override
  public void applyAdjoint(VelocityField w, float[] lambda, float[] out) {
    if (flux.length == 0) {
      flux = spectral.grid().newVectorField();
    }
    for (int a = 0; a < flux.length; a++) {
      Fields.multiply(lambda, w.components()[a], flux[a]);
    }
    spectral.divergence(flux, out);
  }

  @Override
  public void addForce(
      double weight, float[] lambda, float[] m, float[][] gradient, float[][] force) {
    for (int a = 0; a < force.length; a++) {
      Fields.addProduct(weight, lambda, gradient[a], force[a]);
    }
  }
}
