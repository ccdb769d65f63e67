package org.diffeoj.transport;

import org.diffeoj.fft.Spectral;
import org.diffeoj.grid.Fields;

/**
 * C(w)·m = ½(w·∇m + div(mw) − m·div w). The first two terms together are antisymmetric on the grid,
 * so aliasing cannot feed energy into the solution (the paper's appendix on RK2A).
 */
final class AntisymmetricAdvection implements Advection {
  private final Spectral spectral;
  private final PlainAdvection plain;
  private final float[] scalar;
  private final float[][] vector;

  AntisymmetricAdvection(Spectral spectral) {
    this.spectral = spectral;
    plain = new PlainAdvection(spectral);
    scalar = spectral.grid().newField();
    vector = spectral.grid().newVectorField();
  }

  @Override
  public void apply(double factor, VelocityField w, float[] m, float[][] gradient, float[] out) {
    antisymmetricPart(factor, w, m, gradient, out);
    Fields.addProduct(-factor / 2, m, w.divergence(), out);
  }

  @Override
  public void applyAdjoint(VelocityField w, float[] lambda, float[] out) {
    spectral.gradient(lambda, vector);
    antisymmetricPart(1, w, lambda, vector, out);
    Fields.addProduct(0.5, lambda, w.divergence(), out);
  }

  /** ½(λ∇m − m∇λ + ∇(λm)) */
  @Override
  public void addForce(
      double weight, float[] lambda, float[] m, float[][] gradient, float[][] force) {
    plain.addForce(weight / 2, lambda, m, gradient, force);
    spectral.gradient(lambda, vector);
    plain.addForce(-weight / 2, m, lambda, vector, force);
    Fields.multiply(lambda, m, scalar);
    spectral.gradient(scalar, vector);
    Fields.add(weight / 2, vector, force);
  }

  private void antisymmetricPart(
      double factor, VelocityField w, float[] m, float[][] gradient, float[] out) {
    plain.apply(factor / 2, w, m, gradient, out);
    plain.applyAdjoint(w, m, scalar);
    Fields.add(factor / 2, scalar, out);
  }
}
