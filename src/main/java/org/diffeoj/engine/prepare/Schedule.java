package org.diffeoj.engine.prepare;

import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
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

  private final Lattice reference;
  private final Settings settings;
  private final Protocol protocol;
  private final int halvings;

  public Schedule(Lattice reference, Settings settings) {
    this(reference, settings, 0);
  }

  Schedule(Lattice reference, Settings settings, int halvings) {
    this.halvings = halvings;
    this.reference = reference;
    this.settings = settings;
    protocol = Protocol.of(settings);
  }

  /** The settings, with the defaults that depend on the reference's size. */
  Settings sized() {
    if (!protocol.inexact() || settings.model() != Model.DEFORMABLE) {
      return settings;
    }
    int steps =
        (int) Math.max(Tuning.FEWEST_STEPS, Math.round(settings.maxIterations() / excess()));
    return settings.toBuilder().defaultMaxIterations(steps).build();
  }

  /** How many times too large the image is for all steps; at least 1. */
  private double excess() {
    return Math.max(1, reference.coarsened(cell()).grid().points() / (double) Tuning.SMALL);
  }

  /** With the most nodes that any flow gets. */
  public Level finest() {
    boolean fine =
        reference.dimensions() == 3
            && reference.coarsened(cell()).grid().points() <= Tuning.LARGE_VOLUME;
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
   * The factor that takes β to a level's own units, in which it stands for the same belief about
   * the map: a curvature's square has the dimension of length to the power d − 4.
   */
  public double betaFactor(Level level) {
    double unit = reference.meanSpacing(settings.reduction() * reference.finestSpacing());
    double ratio = unit / reference.meanSpacing(level.cell());
    return Math.pow(ratio, 4 - reference.dimensions());
  }

  /**
   * The β of a level, in its own units, before the images' own is known. It is stiffer on each
   * coarser level, which keeps a flow from following what only looks alike from afar.
   */
  public static double neutralBeta(int index) {
    return Tuning.NEUTRAL_BETA * Math.pow(Tuning.STIFFENING, index);
  }

  /** Thick slices, or wide nodes, cannot support a map as rough as the pixels would. */
  public double loosestBeta() {
    Level finest = finest();
    Lattice pixels = finest.pixels();
    double longest = 0;
    for (int a = 0; a < pixels.dimensions(); a++) {
      longest = Math.max(longest, pixels.grid().spacing(a));
    }
    double sparse =
        pixels.dimensions() == 3 ? Math.max(1, finest.nesting().pixelsPerNode() / 8.0) : 1;
    return Tuning.LOOSEST_BETA
        * sparse
        * Math.pow(longest / pixels.meanSpacing(0), 2)
        / betaFactor(finest);
  }

  /** The finest level for a flow with this β. */
  public Level finest(double given) {
    double beta = given * betaFactor(finest());
    return beta < 2 * Tuning.LOOSEST_BETA ? finest() : thinned(fullSize(usualRatio()), beta);
  }

  /** The stiffer a flow, the less it has that fewer nodes would miss. β is in the level's units. */
  public Level thinned(Level level, double beta) {
    if (!isStiff(beta)) {
      return level;
    }
    Level wider = level.withWiderNodes(reference);
    return beta < Tuning.STIFF_BETA * Tuning.BETA_STEP ? wider : wider.withWiderNodes(reference);
  }

  /** Whether this β allows the shortcuts of a stiff flow. */
  private boolean isStiff(double beta) {
    return protocol.inexact()
        && settings.hessian() == Hessian.POINTWISE
        && beta >= Tuning.STIFF_BETA;
  }

  /** The most Newton steps of a solve that only finds the start for another. */
  public int coarseSteps(Level level) {

    double affordable =
        Tuning.FEWEST_STEPS * Math.cbrt(1.5 * Tuning.SMALL / level.pixels().grid().points());
    return (int) Math.max(Tuning.FEWEST_STEPS, Math.min(Tuning.MOST_STEPS, affordable));
  }

  /**
   * See {@link org.diffeoj.solver.pointwise.FlowMisfit}. A large level only adds detail to a
   * settled flow.
   */
  public static int timeHalvings(Level level) {
    return isLarge(level) ? 0 : 1;
  }

  /** Whether even the finest level has larger cells than the images have pixels. */
  public boolean isResampled() {
    return cell() > reference.finestSpacing();
  }

  /** Whether the level leaves out the reference's constant background. */
  public boolean skipsBackground(Level level) {
    return protocol.inexact() && isLarge(level);
  }

  /** The share of the objective that a step must gain for another to follow. */
  public double leastGain(double ofSimilarity) {
    return Math.min(10, excess() * excess()) * ofSimilarity;
  }

  private Level fullSize(int pixelsPerNode) {
    return protocol.periodic()
        ? Level.periodic(reference, settings.reduction())
        : Level.padded(
            reference, cell(), settings.hessian() == Hessian.POINTWISE ? pixelsPerNode : 1);
  }

  private int usualRatio() {
    return isLarge() ? PIXELS_PER_NODE + 1 : PIXELS_PER_NODE;
  }

  private static boolean isLarge(Level level) {
    return level.pixels().grid().points() > 2 * Tuning.SMALL;
  }

  private boolean isLarge() {
    return reference.coarsened(cell()).grid().points() > 2 * Tuning.SMALL;
  }

  public double cell() {
    return (settings.reduction() << halvings) * reference.finestSpacing();
  }
}
