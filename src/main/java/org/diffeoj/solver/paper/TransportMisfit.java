package org.diffeoj.solver.paper;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.fft.Fourier;
import org.diffeoj.fft.Spectral;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.settings.Scheme;
import org.diffeoj.solver.Misfit;
import org.diffeoj.solver.Target;
import org.diffeoj.transport.Trajectory;
import org.diffeoj.transport.Transport;
import org.diffeoj.transport.VelocityField;
import org.jspecify.annotations.Nullable;

/**
 * The paper's misfit: the template is carried along by the state equation, and derivatives come
 * from the adjoint and incremental equations. Images and velocity share one periodic grid.
 */
public final class TransportMisfit implements Misfit {
  private static final double COARSE_CFL = 5;

  /** A pixel counts where the transported coverage is above this, clear of the data's edge. */
  private static final float COVERED = 0.9f;

  /**
   * One pair of images.
   *
   * @param coverage 1 where the template has data and 0 elsewhere; null if it has data everywhere
   */
  public record Channel(float[] template, float @Nullable [] coverage, Target target) {
    public static Channel of(float[] template, float[] reference) {
      return new Channel(template, null, new Target.Fixed(reference, 1));
    }
  }

  private final Fourier fourier;
  private final Spectral spectral;
  private final Transport transport;
  private final double coarseCfl;
  private final List<Term> terms = new ArrayList<>();
  private final VelocityField direction;
  private final float[] lambda;

  /** With {@code fullNewton} the Hessian is the true one, otherwise Gauss–Newton's. */
  public TransportMisfit(
      Fourier fourier, List<Channel> channels, Scheme scheme, double cfl, boolean fullNewton) {
    this.fourier = fourier;
    spectral = new Spectral(fourier);
    transport = Transport.of(scheme, spectral, cfl);
    coarseCfl = scheme == Scheme.SL ? cfl : COARSE_CFL;
    direction = new VelocityField(spectral);
    lambda = fourier.grid().newField();
    for (Channel channel : channels) {
      terms.add(new Term(channel, new Trajectory(transport, channel.template, fullNewton)));
    }
  }

  @Override
  public Fourier fourier() {
    return fourier;
  }

  @Override
  public double evaluate(float[][] velocity) {
    Grid grid = fourier.grid();
    for (int a = 0; a < velocity.length; a++) {
      // A trial step that crosses the whole domain would take countless time steps to reject.
      if (!(Fields.maxAbs(velocity[a]) <= 2 * Math.max(grid.length(0), grid.length(a)))) {
        return Double.POSITIVE_INFINITY;
      }
    }
    transport.setVelocity(velocity);
    double value = 0;
    for (Term term : terms) {
      term.deformed = term.trajectory.solveState();
      value += term.residual();
    }
    return value;
  }

  @Override
  public double linearize(float[][] force) {
    Fields.clear(force);
    double value = 0;
    for (Term term : terms) {
      term.renewWeights();
      value += term.residual();
      term.trajectory.differentiateState();
      term.trajectory.addForce(lambda, force);
    }
    return value;
  }

  @Override
  public void applyHessian(float[][] increment, float[][] out) {
    Fields.clear(out);
    direction.set(increment);
    for (Term term : terms) {
      float[] change = term.trajectory.solveIncrementalState(direction);
      Fields.multiply(term.weights, change, change);
      Fields.scale(-1, change, change);
      term.trajectory.addIncrementalForce(direction, change, out);
    }
  }

  /** The Gauss–Newton Hessian's stand-in on a grid of half the size. It always uses SL. */
  TransportMisfit coarsened() {
    Fourier half = new Fourier(fourier.grid().halved());
    List<Channel> channels = new ArrayList<>();
    for (Term term : terms) {
      float[] template = spectral.resample(term.channel.template, half);
      channels.add(Channel.of(template, template));
    }
    return new TransportMisfit(half, channels, Scheme.SL, coarseCfl, false);
  }

  /** Prepares this coarse misfit's Hessian at a velocity, with the weights of the fine one. */
  void follow(TransportMisfit fine, float[][] velocity) {
    transport.setVelocity(velocity);
    for (int c = 0; c < terms.size(); c++) {
      Term term = terms.get(c);
      term.trajectory.solveState();
      term.trajectory.differentiateState();
      float[] weights = fine.spectral.resample(fine.terms.get(c).weights, fourier);
      for (int i = 0; i < weights.length; i++) {
        term.weights[i] = Math.max(0, weights[i]);
      }
    }
  }

  private final class Term {
    final Channel channel;
    final Trajectory trajectory;
    final float[] weights;
    float[] deformed;

    Term(Channel channel, Trajectory trajectory) {
      this.channel = channel;
      this.trajectory = trajectory;
      deformed = channel.template;
      weights = fourier.grid().newField();
      weigh(channel.coverage);
    }

    void renewWeights() {
      float[] coverage = channel.coverage == null ? null : channel.coverage.clone();
      if (coverage != null) {
        transport.solveState(coverage);
      }
      weigh(coverage);
    }

    private void weigh(float @Nullable [] coverage) {
      float[] seen = deformed.clone();
      for (int i = 0; coverage != null && i < seen.length; i++) {
        seen[i] = coverage[i] > COVERED ? seen[i] : Float.NaN;
      }
      channel.target.renew(seen);
      float[] target = channel.target.values();
      float[] pixelWeights = channel.target.pixelWeights();
      float weight = (float) channel.target.weight();
      for (int i = 0; i < weights.length; i++) {
        boolean counts = !Float.isNaN(seen[i] - target[i]);
        weights[i] = !counts ? 0 : pixelWeights == null ? weight : weight * pixelWeights[i];
      }
    }

    /** Returns this term's value, and leaves the adjoint's final condition in {@code lambda}. */
    double residual() {
      float[] target = channel.target.values();
      double sum =
          Parallel.sum(
              lambda.length,
              1,
              (from, to) -> {
                double part = 0;
                for (int i = from; i < to; i++) {
                  float difference = weights[i] == 0 ? 0 : target[i] - deformed[i];
                  lambda[i] = weights[i] * difference;
                  part += lambda[i] * difference;
                }
                return part;
              });
      return channel.target.cost(sum / channel.target.weight()) / lambda.length;
    }
  }
}
