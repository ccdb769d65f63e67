package org.diffeoj.engine.prepare;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.grid.Grid;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;

/**
 * The levels that the settings call for. A small image takes no time worth saving, so only a large
 * one gets the shortcuts: fewer nodes and fewer steps.
 */
public final class Schedule {
  /** The regulariser leaves nothing in the velocity that a grid of half the size would miss. */
  private static final int PIXELS_PER_NODE = 2;

  private static final int PIXELS_PER_NODE_WHEN_LARGE = 3;

  /**
   * Beyond this many pixels, nodes and time steps are spaced more widely. The map hardly changes.
   */
  private static final int LARGE = 400_000;

  /**
   * Beyond this many pixels, Newton steps are rationed, and the more so the more pixels there are.
   */
  private static final double SMALL = 200_000;

  /** Below this β, a flow has detail that only the closest nodes hold. */
  private static final double SUPPLE = 0.07;

  /** From each of these values of β on, the nodes lie twice as far apart. */
  private static final double STIFF = 2;

  private static final double VERY_STIFF = 8;

  /** A volume of more voxels resolves its details well enough for wider nodes. */
  private static final int LARGE_VOLUME = 8_000_000;

  private static final int FEWEST_STEPS = 4;
  private static final int COARSE_STEPS = 20;

  /** A coarse level of more pixels gets fewer steps. */
  private static final double TINY = 2500;

  private static final double MAX_GAIN_FACTOR = 10;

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
    if (!protocol.inexact() || settings.model() != Model.DEFORMABLE) {
      return settings;
    }
    int steps = (int) Math.max(FEWEST_STEPS, Math.round(settings.maxIterations() / excess()));
    return settings.toBuilder().defaultMaxIterations(steps).build();
  }

  /** How many times too large the image is for all steps; at least 1. */
  private double excess() {
    return Math.max(1, reference.coarsened(cell()).grid().points() / SMALL);
  }

  /** With the most nodes that any flow gets. */
  public Level finest() {
    boolean fine =
        reference.dimensions() == 3 && reference.coarsened(cell()).grid().points() <= LARGE_VOLUME;
    return fullSize(fine ? PIXELS_PER_NODE : usualRatio());
  }

  /** The finest level first. */
  public List<Level> levels() {
    Level finest = fullSize(usualRatio());
    return protocol.periodic()
        ? List.of(finest)
        : finest.withCoarserLevels(reference, usualRatio());
  }

  /**
   * The levels for a start with these nodes. If they are those of a stiff flow, the coarse levels
   * only have to find out whether it still is, and half as many nodes show that.
   */
  public List<Level> levels(Grid startNodes) {
    List<Level> levels = new ArrayList<>(levels());
    boolean stiff =
        !startNodes.hasSize(levels.get(0).solverGrid())
            && Stream.of(STIFF, VERY_STIFF)
                .anyMatch(beta -> startNodes.hasSize(finest(beta).solverGrid()));
    for (int i = 1; stiff && i < levels.size(); i++) {
      levels.set(i, levels.get(i).withWiderNodes(reference));
    }
    return levels;
  }

  /** The stiffer a flow, the less it has that fewer nodes would miss. */
  public Level finest(double beta) {
    if (!isStiff(beta)) {
      return beta < SUPPLE ? finest() : fullSize(usualRatio());
    }
    Level wider = fullSize(usualRatio()).withWiderNodes(reference);
    return beta < VERY_STIFF ? wider : wider.withWiderNodes(reference);
  }

  /** Whether this β allows the shortcuts of a stiff flow. */
  private boolean isStiff(double beta) {
    return protocol.inexact()
        && settings.hessian() == Hessian.POINTWISE
        && beta >= STIFF
        && excess() > 1;
  }

  /** The most Newton steps on a level; index 0 is the finest. */
  public int steps(int index, Level level) {
    if (index == 0 || settings.maxIterations() == 0) {
      return settings.maxIterations();
    }
    double affordable = COARSE_STEPS * Math.cbrt(TINY / level.pixels().grid().points());
    return (int) Math.max(FEWEST_STEPS, Math.min(COARSE_STEPS, affordable));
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
    return Math.min(MAX_GAIN_FACTOR, excess() * excess()) * ofSimilarity;
  }

  private Level fullSize(int pixelsPerNode) {
    return protocol.periodic()
        ? Level.periodic(reference, settings.reduction())
        : Level.padded(
            reference, cell(), settings.hessian() == Hessian.POINTWISE ? pixelsPerNode : 1);
  }

  private int usualRatio() {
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
