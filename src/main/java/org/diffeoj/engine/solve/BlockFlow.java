package org.diffeoj.engine.solve;

import java.util.List;
import java.util.function.UnaryOperator;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.similarity.BlockMatch;
import org.diffeoj.engine.similarity.BlockScale;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.fft.Fourier;
import org.diffeoj.settings.Norm;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.Misfit;
import org.diffeoj.solver.Newton;
import org.diffeoj.solver.Regularizer;
import org.diffeoj.solver.StepPreconditioner;
import org.diffeoj.solver.pointwise.FlowMisfit;
import org.diffeoj.solver.pointwise.LandmarkTerm;
import org.diffeoj.solver.pointwise.MapTerm;
import org.diffeoj.space.Affine;

/**
 * A flow through the shifts of blocks. They search much further than a gradient can feel.
 *
 * <p>Under a strong bend, a map fits one region and is far off elsewhere. The flow through that
 * region's blocks brings their neighbours within reach, so the match grows pass by pass.
 */
public final class BlockFlow {
  private final Problem problem;
  private final Level level;
  private final BlockScale scale;

  private BlockFlow(Problem problem) {
    this.problem = problem;
    level = problem.levelAboveTrial();
    scale = BlockScale.middle(level.nodes().dimensions());
  }

  /** It also goes through the landmarks. */
  public static VelocitySpectrum from(Problem problem, VelocitySpectrum start) {
    BlockFlow flow = new BlockFlow(problem);
    BlockMatch blocks = flow.match(start);
    VelocitySpectrum velocity = flow.through(blocks, start);
    while (blocks.consensus() < Tuning.MAJORITY) {
      BlockMatch again = flow.match(velocity);
      if (!(again.consensus() > Tuning.MARGIN * blocks.consensus()
          && again.significance() > Tuning.MARGIN * Math.max(0, blocks.significance()))) {
        break;
      }
      blocks = again;
      velocity = flow.through(blocks, velocity);
    }
    return velocity;
  }

  private BlockMatch match(VelocitySpectrum velocity) {
    Overlay overlay = scale.overlay(problem.images(), problem.alignment(), velocity.flow());
    // Nearby first, since a periodic pattern matches as well further off.
    BlockMatch blocks = scale.nearby().match(overlay);
    return blocks.consensus() < Tuning.UNANIMOUS ? scale.far().match(overlay) : blocks;
  }

  /**
   * Springs pull it to where the blocks were found under an earlier flow; far-fetched ones yield.
   */
  private VelocitySpectrum through(BlockMatch blocks, VelocitySpectrum before) {
    int d = level.nodes().dimensions();
    Affine toCells = level.nodes().toPosition().inverse();
    List<BlockMatch.Match> matches = blocks.matches(Affine.identity(d));
    UnaryOperator<double[]> flow = before.flowOfPoints();
    MapTerm springs =
        new LandmarkTerm(
            level.solverGrid(),
            matches.stream().map(match -> toCells.apply(match.from())).toList(),
            matches.stream().map(match -> toCells.apply(flow.apply(match.to()))).toList(),
            1 / level.nesting().domainPixels(),
            Tuning.AGREEING_CELLS);
    Misfit misfit =
        new FlowMisfit(
            new Fourier(level.solverGrid()),
            List.of(springs, problem.images().landmarks().term(level, problem.alignment())),
            1);
    Settings settings = problem.plan().settings();
    Newton.Limits limits =
        LevelSolver.quickLimits(settings, 10 * Tuning.LEAST_GAIN, 2 * Tuning.FEWEST_STEPS, true);
    Regularizer regularizer =
        new Regularizer(
            Norm.BLEND, settings.volume(), Tuning.NEUTRAL_BETA, settings.betaW(), settings.axes());
    return new VelocitySpectrum(
        level,
        new Newton(misfit, StepPreconditioner.regularization(misfit), limits, step -> {})
            .velocity(regularizer, before.on(level).spectrum()));
  }
}
