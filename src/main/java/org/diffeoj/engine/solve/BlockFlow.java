package org.diffeoj.engine.solve;

import java.util.List;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.similarity.BlockMatch;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.similarity.Round;
import org.diffeoj.fft.Fourier;
import org.diffeoj.map.Affine;
import org.diffeoj.settings.Norm;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.Misfit;
import org.diffeoj.solver.Newton;
import org.diffeoj.solver.Regularizer;
import org.diffeoj.solver.Solution;
import org.diffeoj.solver.StepPreconditioner;
import org.diffeoj.solver.pointwise.FlowMisfit;
import org.diffeoj.solver.pointwise.LandmarkTerm;
import org.diffeoj.solver.pointwise.MapTerm;

/** A flow through the shifts of blocks. They search much further than a gradient can feel. */
final class BlockFlow {
  /** In cells of the middle {@link Round}: about a tenth of the image. */
  private static final int REACH_2D = 11;

  private static final int REACH_3D = 4;

  private static final double ALL_NEARBY = 0.95;

  /** The weight of a block's spring, and β, in the units of the level. */
  private static final double WEIGHT = 1;

  private static final double BETA = 1;

  /** A block whose spring stays stretched by this many cells counts half. */
  private static final double TOLERANCE = 1.5;

  private static final Newton.Limits LIMITS = new Newton.Limits(0.01, 1e-9, 0.01, 8, 0.1, 20, 2);

  private BlockFlow() {}

  /** It also goes through the landmarks. */
  static VelocitySpectrum solve(Problem problem, Level level) {
    Round round = Round.middle(level.nodes().dimensions());
    Overlay overlay = round.overlay(problem.images(), problem.alignment(), Overlay.Flow.NONE);
    int d = level.nodes().dimensions();
    Affine toCells = level.nodes().toPosition().inverse();
    // Nearby first, since a periodic pattern matches as well further off.
    BlockMatch blocks = round.nearby().match(overlay);
    if (blocks.consensus() < ALL_NEARBY) {
      blocks =
          new BlockMatch(
              overlay.reference(), overlay.template(), round.block(), d == 2 ? REACH_2D : REACH_3D);
    }
    List<BlockMatch.Match> matches = blocks.matches(toCells);
    MapTerm springs =
        new LandmarkTerm(
            level.solverGrid(),
            matches.stream().map(match -> toCells.apply(match.from())).toList(),
            matches.stream().map(BlockMatch.Match::to).toList(),
            WEIGHT / level.nesting().domainPixels(),
            TOLERANCE);
    Misfit misfit =
        new FlowMisfit(
            new Fourier(level.solverGrid()),
            List.of(springs, problem.images().landmarks().term(level, problem.alignment())),
            1);
    Settings settings = problem.plan().settings();
    Solution solution =
        new Newton(misfit, StepPreconditioner.regularization(misfit), LIMITS, step -> {})
            .solve(
                new Regularizer(Norm.BLEND, settings.volume(), BETA, settings.betaW()),
                VelocitySpectrum.rest(level).spectrum());
    return new VelocitySpectrum(level, solution.velocity());
  }
}
