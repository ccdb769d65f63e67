package org.diffeoj.engine.select;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prealign.Motions;
import org.diffeoj.engine.prealign.PointFit;
import org.diffeoj.engine.prepare.Schedule;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.Agreement;
import org.diffeoj.engine.similarity.BlockMatch;
import org.diffeoj.engine.similarity.BlockScale;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.similarity.Support;
import org.diffeoj.engine.solve.LevelSolver;
import org.diffeoj.engine.solve.Problem;
import org.diffeoj.engine.solve.VelocitySpectrum;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Spread;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.settings.Model;
import org.diffeoj.space.Affine;
import org.jspecify.annotations.Nullable;

/** A way to register a pair, followed as far as the trial level. */
public final class Candidate {
  private final Problem problem;
  private final VelocitySpectrum velocity;
  private final Overlay.Flow flow;
  private final Lazy<Double> reach;
  private final Lazy<Agreement> agreement;

  private final Map<Double, Double> supports = new HashMap<>();

  private Candidate(Problem problem, VelocitySpectrum velocity) {
    this.problem = problem;
    this.velocity = velocity;
    flow = velocity.flow();
    double side = problem.images().referenceSpecimen().content().meanSide();
    reach = new Lazy<>(() -> Fields.maxAbs(velocity.toVelocity().components()) / side);
    agreement = new Lazy<>(() -> agreement(true));
  }

  /** The alignment with this flow or none, as it is. */
  static Candidate unsolved(Problem problem, @Nullable Velocity given) {
    List<Level> levels = problem.levels();
    return new Candidate(
        problem,
        given == null
            ? VelocitySpectrum.rest(levels.get(problem.trialLevel()))
            : VelocitySpectrum.of(levels.get(problem.trialLevel()), given));
  }

  /**
   * Solved from so many levels above the trial level.
   *
   * @param supple whether those levels are as supple as the finest, which suits large deformations
   */
  static Candidate solved(Problem problem, VelocitySpectrum start, int above, boolean supple) {
    List<Level> levels = problem.levels();
    int trial = problem.trialLevel();
    VelocitySpectrum velocity = start;
    for (int index = Math.min(trial + above, levels.size() - 1); index >= trial; index--) {
      double beta = Schedule.neutralBeta(supple && index > trial ? 0 : index);
      Level level = levels.get(index);
      velocity =
          new LevelSolver(problem, level, null)
              .solve(beta, velocity, problem.schedule().coarseSteps(level), null);
    }
    return new Candidate(problem, velocity);
  }

  public Problem problem() {
    return problem;
  }

  public VelocitySpectrum velocity() {
    return velocity;
  }

  Overlay.Flow flow() {
    return flow;
  }

  public Agreement agreement() {
    return agreement.get();
  }

  Agreement agreement(boolean inside) {
    return Agreement.under(problem.plan(), problem.images(), problem.alignment(), flow, inside);
  }

  /** Edges that it has not seen are a stern test, so little agreement is fair here. */
  double support(double chance) {
    return supports.computeIfAbsent(
        chance,
        c ->
            Support.of(
                problem.images(),
                problem.alignment(),
                flow,
                agreement().overall(),
                Tuning.EMPTY,
                c));
  }

  /** Whether it bends strongly, and leaves a part unmatched. */
  boolean isPartial() {
    return reach() > Tuning.NEAR
        && agreement().shareBelow(Tuning.UNMATCHED) * agreement().overall()
            > Tuning.NEAR * Tuning.MAJORITY;
  }

  /** The flow's greatest speed along an axis, as a share of the image. */
  double reach() {
    return reach.get();
  }

  /** Whether blocks, which search further than a flow can feel, all stay where it has put them. */
  boolean leavesNothingToFind() {
    if (problem.plan().settings().model() != Model.DEFORMABLE) {
      return agreement().overall() > Tuning.UNANIMOUS;
    } else if (reach() > Tuning.NEAR) {
      return false;
    }
    BlockScale scale = BlockScale.middle(problem.alignment().dimensions());
    BlockMatch blocks = scale.match(scale.overlay(problem.images(), problem.alignment(), flow));
    return blocks.consensus() > Tuning.MAJORITY && blocks.strays() < 1 - Tuning.UNANIMOUS;
  }

  /** The problem with the alignment that comes closest to this map, wherever that holds. */
  Problem refitted() {
    Raster local = agreement().local();
    UnaryOperator<double[]> moved = velocity.flowOfPoints();
    List<BlockMatch.Match> matches =
        IntStream.range(0, Tuning.SAMPLES)
            .map(s -> Spread.index(s, local.values().length))
            .filter(i -> local.values()[i] >= agreement().overall())
            .mapToObj(local.lattice()::position)
            .map(from -> new BlockMatch.Match(from, problem.alignment().apply(moved.apply(from))))
            .toList();
    Box box = Box.of(local.lattice());
    return problem
        .plan()
        .freedom()
        .map(
            freedom ->
                PointFit.fit(
                    new Motions(freedom, box), problem.alignment(), matches, box.meanSide(), 0))
        .map(problem::from)
        .orElse(problem);
  }

  /** Its flow as it would be after another alignment, to first order. */
  VelocitySpectrum velocityAfter(Affine alignment) {
    Level level = velocity.level();
    Affine change = problem.alignment().then(alignment.inverse());
    Velocity own = velocity.toVelocity();
    float[][] v = own.components();
    for (int i = 0; i < v[0].length; i++) {
      double[] x = level.nodes().position(i);
      double[] y = x.clone();
      for (int a = 0; a < x.length; a++) {
        y[a] -= v[a][i];
      }
      y = change.apply(y);
      for (int a = 0; a < x.length; a++) {
        v[a][i] = (float) (x[a] - y[a]);
      }
    }
    Arrays.stream(v).forEach(level::joinMargins);
    return VelocitySpectrum.of(level, own);
  }
}
