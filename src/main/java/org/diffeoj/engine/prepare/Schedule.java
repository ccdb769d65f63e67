package org.diffeoj.engine.prepare;

import java.util.List;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Settings;

/**
 * The levels that the settings call for. A small image takes no time worth saving, so only a large
 * one gets the shortcuts: fewer nodes and fewer steps.
 */
public final class Schedule {
  /** The regulariser leaves nothing in the velocity that a grid of half the size would miss. */
  private static final int PIXELS_PER_NODE = 2;

  private static final int COARSE_STEPS = 10;

  private static final int LARGE = 400_000;
  private static final int PIXELS_PER_NODE_WHEN_LARGE = 3;
  private static final int STEPS_WHEN_LARGE = 3;
  private static final int COARSE_STEPS_WHEN_LARGE = 5;
  private static final double GAIN_FACTOR_WHEN_LARGE = 5;

  private final Lattice reference;
  private final Settings settings;
  private final Protocol protocol;

  public Schedule(Lattice reference, Settings settings) {
    this.reference = reference;
    this.settings = settings;
    protocol = Protocol.of(settings);
  }

  /** The settings, with the defaults that depend on the reference's size. */
  Settings sized() {
    return protocol.inexact() && isLarge()
        ? settings.toBuilder().defaultMaxIterations(STEPS_WHEN_LARGE).build()
        : settings;
  }

  Level finest() {
    if (protocol.periodic()) {
      return Level.periodic(reference, settings.reduction());
    }
    // A large volume is still only a few pixels across a detail, so it keeps its nodes.
    int ratio = reference.dimensions() == 2 ? coarseRatio() : PIXELS_PER_NODE;
    return Level.padded(reference, cell(), settings.hessian() == Hessian.POINTWISE ? ratio : 1);
  }

  /** The finest level first. */
  public List<Level> levels() {
    Level finest = finest();
    return protocol.periodic()
        ? List.of(finest)
        : finest.withCoarserLevels(reference, coarseRatio());
  }

  /** The most Newton steps on a level; 0 is the finest. */
  public int steps(int level) {
    if (level == 0 || settings.maxIterations() == 0) {
      return settings.maxIterations();
    }
    return level == 1 && isLarge() ? COARSE_STEPS_WHEN_LARGE : COARSE_STEPS;
  }

  /**
   * See {@link org.diffeoj.solver.pointwise.FlowMisfit}. A large level only adds detail to a
   * settled flow.
   */
  public static int timeHalvings(Level level) {
    return isLarge(level) ? 0 : 1;
  }

  /** Whether the level leaves out the reference's constant background. */
  public boolean skipsBackground(Level level) {
    return protocol.inexact() && isLarge(level);
  }

  /** The share of the objective that a step must gain for another to follow. */
  public double leastGain(double ofSimilarity) {
    return isLarge() ? GAIN_FACTOR_WHEN_LARGE * ofSimilarity : ofSimilarity;
  }

  private int coarseRatio() {
    return isLarge() ? PIXELS_PER_NODE_WHEN_LARGE : PIXELS_PER_NODE;
  }

  private static boolean isLarge(Level level) {
    return level.pixels().grid().points() > LARGE;
  }

  private boolean isLarge() {
    return reference.coarsened(cell()).grid().points() > LARGE;
  }

  private double cell() {
    return settings.reduction() * reference.finestSpacing();
  }
}
