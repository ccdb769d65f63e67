package org.diffeoj.engine.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.prepare.Schedule;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.Features;
import org.diffeoj.engine.similarity.Measure;
import org.diffeoj.fft.Fourier;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Preconditioner;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.Evidence;
import org.diffeoj.solver.Misfit;
import org.diffeoj.solver.Newton;
import org.diffeoj.solver.Regularizer;
import org.diffeoj.solver.StepPreconditioner;
import org.diffeoj.solver.paper.TransportMisfit;
import org.diffeoj.solver.paper.TwoLevel;
import org.diffeoj.solver.pointwise.FlowMisfit;
import org.diffeoj.solver.pointwise.ImageTerm;
import org.diffeoj.solver.pointwise.MapTerm;

/** The Newton solver, set up for one level of the pyramid. */
final class LevelSolver {
  private static final int POINTWISE_INNER_ITERATIONS = 5;

  /** Landmarks are very stiff spots, which conjugate gradients need more steps to resolve. */
  private static final int LANDMARK_INNER_ITERATIONS = 40;

  private static final double POINTWISE_FORCING = 0.1;
  private static final int POINTWISE_HALVINGS = 2;

  final Level level;
  final Newton newton;
  private final Fourier fourier;
  private final Misfit misfit;
  private final List<ImageTerm> imageTerms = new ArrayList<>();

  /** Only the finest level uses the Hessian of the settings; the others just find its start. */
  LevelSolver(
      Problem problem,
      Level level,
      int index,
      List<ComparedChannel> channels,
      Consumer<Newton.Step> listener) {
    this.level = level;
    Settings settings = problem.plan().settings();
    fourier = new Fourier(level.solverGrid());
    StepPreconditioner preconditioner;
    Newton.Limits limits = Newton.Limits.paper(settings.tolerance(), settings.maxIterations());
    if (index == 0 && settings.hessian() != Hessian.POINTWISE) {
      TransportMisfit transported =
          new TransportMisfit(
              fourier,
              channels.stream().map(ComparedChannel::onWholeDomain).toList(),
              settings.scheme(),
              settings.cfl(),
              settings.hessian() == Hessian.NEWTON);
      misfit = transported;
      preconditioner =
          settings.preconditioner() == Preconditioner.TWO_LEVEL
              ? new TwoLevel(transported, settings.coarseSolver(), settings.chebyshevSteps())
              : StepPreconditioner.regularization(misfit);
    } else {
      channels.forEach(channel -> imageTerms.add(channel.term()));
      List<MapTerm> terms = new ArrayList<>(imageTerms);
      terms.add(problem.images().landmarks().term(level, problem.alignment()));
      misfit = new FlowMisfit(fourier, terms, Schedule.timeHalvings(level));
      preconditioner = StepPreconditioner.regularization(misfit);
      limits =
          problem.plan().protocol().inexact()
              ? quickLimits(problem.plan(), problem.images(), index, level)
              : limits;
    }
    newton = new Newton(misfit, preconditioner, limits, listener);
  }

  private static Newton.Limits quickLimits(Plan plan, ImagePair images, int index, Level level) {
    Schedule schedule = plan.schedule(images);
    return new Newton.Limits(
        plan.settings().tolerance(),
        1e-9,
        schedule.leastGain(Measure.of(plan).leastGain()),
        images.isBlank() ? 0 : schedule.steps(index, level),
        POINTWISE_FORCING,
        images.landmarks().count() > 0 ? LANDMARK_INNER_ITERATIONS : POINTWISE_INNER_ITERATIONS,
        POINTWISE_HALVINGS);
  }

  /**
   * MacKay's ratio σ²·γ / ⟨v, R·v⟩ at the solution v just found: high where the residual is large
   * for so smooth a velocity, as with noise, and low where a rough velocity explains the images.
   */
  double noiseRatio(Regularizer regularizer, float[][] v) {
    double weighted = 0;
    double total = 0;
    for (ImageTerm term : imageTerms) {
      Raster deformed = new Raster(level.pixels(), term.deformed(), true);
      float[] edges = Features.squaredLength(Features.gradient(deformed));
      float[] goal = term.target().values();
      float[] pixelWeights = term.target().pixelWeights();
      double weight = term.target().weight();
      for (int i = 0; i < goal.length; i++) {
        double w = pixelWeights == null ? weight : weight * pixelWeights[i];
        double residual = goal[i] - deformed.values()[i];
        if (!Double.isNaN(residual + edges[i])) {
          weighted += w * edges[i] * w * residual * residual;
          total += w * edges[i];
        }
      }
    }
    double gamma = Evidence.determinedParameters(misfit, regularizer, v);
    double roughness = Evidence.roughness(fourier, regularizer, v) * level.nesting().domainPixels();
    return weighted / total * gamma / roughness;
  }
}
