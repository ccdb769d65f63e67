package org.diffeoj.solver.pointwise;

import org.diffeoj.fft.Fourier;
import org.diffeoj.grid.Fields;
import org.diffeoj.solver.Misfit;

/**
 * F(v) + B(−v), where F looks at the template through the map, and B at the reference through its
 * inverse. That inverse is the flow of −v, so neither image is favoured.
 */
public final class SymmetricMisfit implements Misfit {
  private final Misfit forward;
  private final Misfit backward;
  private final float[][] reversed;
  private final float[][] part;

  /** Both live on one grid. */
  public SymmetricMisfit(Misfit forward, Misfit backward) {
    this.forward = forward;
    this.backward = backward;
    reversed = forward.fourier().grid().newVectorField();
    part = forward.fourier().grid().newVectorField();
  }

  @Override
  public Fourier fourier() {
    return forward.fourier();
  }

  @Override
  public double evaluate(float[][] velocity) {
    Fields.scale(-1, velocity, reversed);
    return forward.evaluate(velocity) + backward.evaluate(reversed);
  }

  @Override
  public double linearize(float[][] force) {
    double value = forward.linearize(force) + backward.linearize(part);
    Fields.add(-1, part, force);
    return value;
  }

  @Override
  public void applyHessian(float[][] direction, float[][] out) {
    forward.applyHessian(direction, out);
    backward.applyHessian(direction, part);
    Fields.add(1, part, out);
  }

  @Override
  public boolean hasCheapHessian() {
    return forward.hasCheapHessian();
  }

  @Override
  public double typicalCurvature() {
    return forward.typicalCurvature() + backward.typicalCurvature();
  }
}
