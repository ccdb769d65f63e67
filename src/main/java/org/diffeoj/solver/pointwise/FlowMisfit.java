package org.diffeoj.solver.pointwise;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.fft.Fourier;
import org.diffeoj.grid.Fields;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.parallel.ScratchPool;
import org.diffeoj.solver.Misfit;
import org.diffeoj.transport.LinearFlow;

/**
 * The misfit with the pointwise Hessian. It solves the same equations as {@link TransportMisfit}
 * along their characteristics: the state is the template seen through the map exp(−v), and the
 * force λ∇m is formed once, at t = 1, and carried back. So images are interpolated once per
 * evaluation, and all transport happens on the velocity's grid, which may be coarser than theirs.
 *
 * <p>The Hessian is Q ≈ ∫ w·∇m·∇mᵀ dt, carried back with the force. It bounds Gauss–Newton's from
 * above and equals it at v = 0.
 */
public final class FlowMisfit implements Misfit {
  /** The share of the mean trace of Q at which it preconditions best. */
  private static final double TYPICAL_SHARE = 0.3;

  /** A flow of fewer cells than this needs one time step only. */
  private static final double SLOW = 1;

  private final Fourier fourier;
  private final List<? extends MapTerm> terms;
  private final int halvings;
  private final LinearFlow flow;
  private final ScratchPool<Pullback> pullbacks;
  private float[][] velocity = {};
  private double speed;
  private final Linearization atEnd;
  private final List<Linearization> carried = new ArrayList<>();
  private Linearization derivatives;

  /** The adjoint takes 2 to the power {@code halvings} time steps, and the state twice as many. */
  public FlowMisfit(Fourier fourier, List<? extends MapTerm> terms, int halvings) {
    this.halvings = halvings;
    this.fourier = fourier;
    this.terms = terms;
    flow = new LinearFlow(fourier.grid());
    atEnd = new Linearization(fourier.grid());
    derivatives = atEnd;
    pullbacks = new ScratchPool<>(() -> new Pullback(atEnd));
  }

  @Override
  public Fourier fourier() {
    return fourier;
  }

  /** The terms' last linearisation, before it was carried back. Not a copy. */
  public Linearization atEnd() {
    return atEnd;
  }

  @Override
  public double evaluate(float[][] v) {
    velocity = v;
    speed = 0;
    for (int a = 0; a < v.length; a++) {
      speed = Math.max(speed, Fields.maxAbs(v[a]) / fourier.grid().spacing(a));
    }
    float[][] displacement = speed == 0 ? v : speed < SLOW ? flow.start(v, -1) : integrate(v);
    double value = 0;
    for (MapTerm term : terms) {
      value += term.evaluate(displacement);
    }
    return value;
  }

  @Override
  public double linearize(float[][] force) {
    derivatives = atEnd;
    derivatives.clear();
    double value = 0;
    for (MapTerm term : terms) {
      value += term.linearize(derivatives);
    }
    if (speed >= SLOW) {
      // The midpoint rule in time: back to the first midpoint, then doubling the span.
      pullBack(flow.startReversed(), 0);
      for (int s = 0; s < halvings; s++) {
        pullBack(flow.square(), 0.5f);
      }
    } else if (speed > 0) {
      pullBack(flow.straight(velocity, 0.5), 0);
    }
    for (int a = 0; a < force.length; a++) {
      derivatives.copyForce(a, force[a]);
    }
    return value;
  }

  @Override
  public void applyHessian(float[][] direction, float[][] out) {
    derivatives.applyHessian(direction, out);
  }

  @Override
  public boolean hasCheapHessian() {
    return true;
  }

  @Override
  public double typicalCurvature() {
    return TYPICAL_SHARE * derivatives.meanTrace();
  }

  private float[][] integrate(float[][] v) {
    float[][] displacement = flow.start(v, -1.0 / (2 << halvings));
    for (int s = 0; s <= halvings; s++) {
      displacement = flow.square();
    }
    return displacement;
  }

  private void pullBack(float[][] displacement, float keep) {
    Linearization before = derivatives;
    int next = carried.indexOf(before) + 1;
    if (next == carried.size()) {
      carried.add(new Linearization(fourier.grid()));
    }
    derivatives = carried.get(next);
    Parallel.rows(
        fourier.grid().points(),
        2,
        (from, to) -> {
          Pullback pullback = pullbacks.borrow();
          pullback.apply(before, displacement, keep, derivatives, from, to);
          pullbacks.giveBack(pullback);
        });
  }
}
