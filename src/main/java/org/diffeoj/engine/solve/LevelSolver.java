package org.diffeoj.engine.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Schedule;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.similarity.Holdout;
import org.diffeoj.fft.Fourier;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Preconditioner;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.Misfit;
import org.diffeoj.solver.Newton;
import org.diffeoj.solver.Regularizer;
import org.diffeoj.solver.StepPreconditioner;
import org.diffeoj.solver.paper.TransportMisfit;
import org.diffeoj.solver.paper.TwoLevel;
import org.diffeoj.solver.pointwise.FlowMisfit;
import org.diffeoj.solver.pointwise.ImageTerm;
import org.diffeoj.solver.pointwise.Linearization;
import org.diffeoj.solver.pointwise.MapTerm;
import org.diffeoj.solver.pointwise.SymmetricMisfit;
import org.jspecify.annotations.Nullable;

/** The Newton solver, set up for one level of the pyramid. */
public final class LevelSolver {

  private final Problem problem;
  private final Level level;
  private final Settings settings;
  private final boolean symmetric;
  private final List<ComparedChannel> channels;
  private @Nullable FlowMisfit flowMisfit;

  /** On all pixels, or on those that are not hidden. */
  public LevelSolver(Problem problem, Level level, @Nullable Holdout holdout) {
    this.problem = problem;
    this.level = level;
    settings = problem.plan().settings();
    symmetric = settings.symmetric() && holdout == null;
    channels = ComparedChannel.all(problem, level, holdout, symmetric ? 0.5 : 1);
  }

  /** As a start for another solve, with β in the level's own units. */
  public VelocitySpectrum solve(
      double beta, VelocitySpectrum start, int steps, @Nullable Consumer<Newton.Step> listener) {
    Newton newton =
        pointwise(
            settings.maxIterations() == 0 ? 0 : steps, listener == null ? step -> {} : listener);
    float[][] from = start.on(level).spectrum();
    return new VelocitySpectrum(
        level,
        listener == null
            ? newton.velocity(regularizer(beta), from)
            : newton.solve(regularizer(beta), from).velocity());
  }

  /** For the last solve, which alone uses the Hessian and the steps of the settings. */
  Newton last(Consumer<Newton.Step> listener) {
    if (settings.hessian() == Hessian.POINTWISE) {
      return pointwise(settings.maxIterations(), listener);
    }
    TransportMisfit misfit =
        new TransportMisfit(
            new Fourier(level.solverGrid()),
            channels.stream().map(ComparedChannel::onWholeDomain).toList(),
            settings.scheme(),
            settings.cfl(),
            settings.hessian() == Hessian.NEWTON);
    return new Newton(
        misfit,
        settings.preconditioner() == Preconditioner.TWO_LEVEL
            ? new TwoLevel(misfit, settings.coarseSolver(), settings.chebyshevSteps())
            : StepPreconditioner.regularization(misfit),
        Newton.Limits.paper(settings.tolerance(), settings.maxIterations()),
        listener);
  }

  Level level() {
    return level;
  }

  /** Where its last solve ended, if any. With the settings' β, or NaN for a linear model. */
  Posterior posterior(VelocitySpectrum velocity, double beta) {
    return new Posterior(
        velocity,
        problem.images().referenceLattice(),
        flowMisfit == null ? linearized(velocity) : flowMisfit.atEnd(),
        regularizer(
                beta < Tuning.NO_FLOW_BETA
                    ? beta * problem.schedule().betaFactor(level)
                    : Double.POSITIVE_INFINITY)
            ::across);
  }

  private Linearization linearized(VelocitySpectrum velocity) {
    Linearization derivatives = new Linearization(level.solverGrid());
    float[][] displacement = velocity.displacement();
    for (MapTerm term : terms()) {
      term.evaluate(displacement);
      term.linearize(derivatives);
    }
    return derivatives;
  }

  Regularizer regularizer(double beta) {
    return new Regularizer(
        settings.norm(), settings.volume(), beta, settings.betaW(), settings.axes());
  }

  /** The images' terms, and then that of the landmarks. */
  List<MapTerm> terms() {
    List<MapTerm> terms = new ArrayList<>();
    channels.forEach(channel -> terms.add(channel.term()));
    terms.add(problem.images().landmarks().term(level, problem.alignment()));
    return terms;
  }

  static Newton.Limits quickLimits(
      Settings settings, double leastGain, int steps, boolean springs) {
    int inner = springs ? Tuning.INNER_STEPS_WITH_LANDMARKS : Tuning.INNER_STEPS;
    return new Newton.Limits(
        settings.tolerance(), 1e-9, leastGain, steps, Tuning.FORCING, inner, 2);
  }

  private Newton pointwise(int steps, Consumer<Newton.Step> listener) {
    int halvings = Schedule.timeHalvings(level);
    if (flowMisfit == null) {
      flowMisfit = new FlowMisfit(new Fourier(level.solverGrid()), terms(), halvings);
    }
    Misfit misfit = flowMisfit;
    if (symmetric) {
      List<ImageTerm> back = channels.stream().map(channel -> channel.reversedTerm(level)).toList();
      misfit = new SymmetricMisfit(misfit, new FlowMisfit(misfit.fourier(), back, halvings));
    }
    Newton.Limits limits =
        problem.plan().protocol().inexact()
            ? quickLimits(
                settings,
                problem
                    .schedule()
                    .leastGain(
                        channels.stream()
                            .mapToDouble(channel -> channel.measure().leastGain())
                            .min()
                            .orElseThrow()),
                problem.images().isBlank() ? 0 : steps,
                problem.images().landmarks().count() > 0)
            : Newton.Limits.paper(settings.tolerance(), steps);
    return new Newton(misfit, StepPreconditioner.regularization(misfit), limits, listener);
  }
}
