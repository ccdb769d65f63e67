package org.diffeoj.transport;

import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;

/**
 * The paper's four transport equations for one image: state m, adjoint λ, and their increments m̃
 * and λ̃ along a direction ṽ. Call the solves in that order; each builds on the ones before, at the
 * velocity that the {@link Transport} holds. Time integrals use the trapezoid rule.
 */
public final class Trajectory {
  private final Transport transport;
  private final Advection advection;
  private final boolean secondOrder;
  private final History states;
  private final History gradients;
  private final History adjoints;
  private final History increments;
  private final History scratchGradient;
  private final float[] increment;
  private final float[][] sources;

  /** With {@code secondOrder}, the terms in λ that Gauss–Newton drops are kept. */
  public Trajectory(Transport transport, float[] template, boolean secondOrder) {
    this.transport = transport;
    this.advection = transport.advection;
    this.secondOrder = secondOrder;
    Grid grid = transport.spectral.grid();
    states = new History(grid, 1);
    gradients = new History(grid, grid.dimensions());
    adjoints = new History(grid, 1);
    increments = new History(grid, 1);
    scratchGradient = new History(grid, grid.dimensions());
    increment = grid.newField();
    sources = grid.newFields(2);
    Fields.copy(template, states.scalarAt(0));
  }

  /** Returns m at t = 1, valid until the next call. */
  public float[] solveState() {
    int n = transport.steps();
    for (int j = 1; j <= n; j++) {
      Fields.copy(states.scalarAt(j - 1), states.scalarAt(j));
      transport.stepState(states.scalarAt(j), null);
    }
    transport.requireStableState(Fields.maxAbs(states.scalarAt(0)), states.scalarAt(n));
    return states.scalarAt(n);
  }

  /** Computes ∇m at every time, once for the gradient and all Hessian products. */
  public void differentiateState() {
    for (int j = 0; j <= transport.steps(); j++) {
      transport.spectral.gradient(states.scalarAt(j), gradients.at(j));
    }
  }

  /** Adds ∫ λ∇m dt to the force. Overwrites {@code lambda}, which holds λ at t = 1. */
  public void addForce(float[] lambda, float[][] force) {
    double before = Fields.norm(lambda);
    for (int j = transport.steps(); j >= 0; j--) {
      advection.addForce(weight(j), lambda, states.scalarAt(j), gradients.at(j), force);
      if (secondOrder) {
        Fields.copy(lambda, adjoints.scalarAt(j));
      }
      if (j > 0) {
        transport.stepAdjoint(lambda, null);
      }
    }
    transport.requireStableAdjoint(before, lambda);
  }

  /** Returns m̃ at t = 1, which the caller may overwrite. */
  public float[] solveIncrementalState(VelocityField direction) {
    Fields.clear(increment);
    for (int j = 0; j <= transport.steps(); j++) {
      advection.apply(-1, direction, states.scalarAt(j), gradients.at(j), sources[j % 2]);
      if (j > 0) {
        transport.stepState(increment, sourceEndingAt(j));
      }
      if (secondOrder) {
        Fields.copy(increment, increments.scalarAt(j));
      }
    }
    return increment;
  }

  /** Adds ∫ λ̃∇m + λ∇m̃ dt to the force. Overwrites {@code lambda}, which holds λ̃ at t = 1. */
  public void addIncrementalForce(VelocityField direction, float[] lambda, float[][] force) {
    int n = transport.steps();
    for (int j = n; j >= 0; j--) {
      if (secondOrder) {
        advection.applyAdjoint(direction, adjoints.scalarAt(j), sources[j % 2]);
        float[][] gradient = scratchGradient.at(0);
        transport.spectral.gradient(increments.scalarAt(j), gradient);
        advection.addForce(
            weight(j), adjoints.scalarAt(j), increments.scalarAt(j), gradient, force);
      }
      if (j < n) {
        transport.stepAdjoint(lambda, secondOrder ? sourceEndingAt(j) : null);
      }
      advection.addForce(weight(j), lambda, states.scalarAt(j), gradients.at(j), force);
    }
  }

  private Transport.Source sourceEndingAt(int step) {
    return new Transport.Source(sources[(step + 1) % 2], sources[step % 2]);
  }

  private double weight(int step) {
    return (step == 0 || step == transport.steps() ? 0.5 : 1.0) / transport.steps();
  }
}
