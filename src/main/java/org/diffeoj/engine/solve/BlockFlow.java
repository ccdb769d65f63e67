package org.diffeoj.engine.solve;

import java.util.List;
import java.util.function.UnaryOperator;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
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
import org.diffeoj.transform.Transform;

/**
 * A flow through the shifts of blocks. They search much further than a gradient can feel.
 *
 * <p>Under a strong bend, an alignment fits one region and is far off elsewhere. The flow through
 * that region's blocks brings their neighbours within reach, so the match grows pass by pass.
 */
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

  /** A pass counts if this many times more blocks agree, and as much more significantly. */
  private static final double GROWTH = 1.1;

  private static final int MAX_PASSES = 8;

  private final Problem problem;
  private final Level level;
  private final Round round;

  private VelocitySpectrum velocity;
  private boolean grown;

  private BlockFlow(Problem problem) {
    this.problem = problem;
    List<Level> levels = problem.schedule().levels();
    level = levels.get(Math.min(levels.size() - 1, problem.trialLevel(levels) + 1));
    velocity = VelocitySpectrum.rest(level);
    round = Round.middle(level.nodes().dimensions());
  }

  /** It also goes through the landmarks. */
  static BlockFlow solve(Problem problem) {
    BlockFlow flow = new BlockFlow(problem);
    flow.grow();
    return flow;
  }

  VelocitySpectrum velocity() {
    return velocity;
  }

  /** Whether it reaches blocks that were out of reach under the alignment alone. */
  boolean hasGrown() {
    return grown;
  }

  private void grow() {
    ImagePair images = problem.images();
    BlockMatch blocks = match(Overlay.Flow.NONE);
    pull(blocks, UnaryOperator.identity());
    for (int pass = 1; pass < MAX_PASSES && blocks.consensus() < Trial.MIN_CONSENSUS; pass++) {
      Transform map = images.transformOf(new Mapping(problem.alignment(), velocity.toVelocity()));
      BlockMatch again = match(Overlay.Flow.of(map));
      if (!(again.consensus() > GROWTH * blocks.consensus()
          && again.significance() > GROWTH * blocks.significance())) {
        break;
      }
      blocks = again;
      Affine back = problem.alignment().inverse();
      UnaryOperator<double[]> toTemplate = images.positionMap(map);
      pull(blocks, point -> back.apply(toTemplate.apply(point)));
      grown = true;
    }
  }

  private BlockMatch match(Overlay.Flow flow) {
    Overlay overlay = round.overlay(problem.images(), problem.alignment(), flow);
    // Nearby first, since a periodic pattern matches as well further off.
    BlockMatch blocks = round.nearby().match(overlay);
    int reach = level.nodes().dimensions() == 2 ? REACH_2D : REACH_3D;
    return blocks.consensus() < ALL_NEARBY
        ? new BlockMatch(overlay.reference(), overlay.template(), round.block(), reach)
        : blocks;
  }

  /** Moves on to where blocks were found under a flow. */
  private void pull(BlockMatch blocks, UnaryOperator<double[]> flow) {
    Affine toCells = level.nodes().toPosition().inverse();
    List<BlockMatch.Match> matches = blocks.matches(Affine.identity(toCells.dimensions()));
    MapTerm springs =
        new LandmarkTerm(
            level.solverGrid(),
            matches.stream().map(match -> toCells.apply(match.from())).toList(),
            matches.stream().map(match -> toCells.apply(flow.apply(match.to()))).toList(),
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
                velocity.spectrum());
    velocity = new VelocitySpectrum(level, solution.velocity());
  }
}
