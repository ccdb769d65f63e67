package org.diffeoj.register;

import java.util.List;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Preset;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;

/**
 * The levels that the settings call for. A small image takes no time worth saving, so only a large
 * one gets the shortcuts: fewer nodes and fewer steps.
 */
final class Plan {
  /** The regulariser leaves nothing in the velocity that a grid of half the size would miss. */
  private static final int PIXELS_PER_NODE = 2;

  private static final int COARSE_STEPS = 10;

  /** A step that lowers the objective by less than this share ends a level. */
  private static final double LEAST_GAIN = 0.002;

  /** Most of an entropy is noise that no deformation can remove. */
  private static final double LEAST_GAIN_IN_ENTROPY = 1e-4;

  private static final int LARGE = 400_000;
  private static final int PIXELS_PER_NODE_WHEN_LARGE = 3;
  private static final int STEPS_WHEN_LARGE = 3;
  private static final int COARSE_STEPS_WHEN_LARGE = 5;
  private static final double IMPATIENCE_WHEN_LARGE = 5;

  private Plan() {}

  /** The job's settings, with the defaults that depend on the images' size and on the heap. */
  static Settings sized(Registration job, long heap) {
    Settings settings = Footprint.fitted(job, heap);
    return settings.preset() == Preset.STANDARD
            && isLarge(Lattice.of(job.reference.geometry().grid()), settings)
        ? settings.toBuilder().defaultMaxIterations(STEPS_WHEN_LARGE).build()
        : settings;
  }

  static Level finest(Lattice reference, Settings settings) {
    if (settings.preset() == Preset.PAPER) {
      return Level.periodic(reference, settings.reduction());
    }
    // A large volume is still only a few pixels across a detail, so it keeps its nodes.
    int ratio = reference.dimensions() == 2 ? coarseRatio(reference, settings) : PIXELS_PER_NODE;
    return Level.padded(
        reference, cell(reference, settings), settings.hessian() == Hessian.POINTWISE ? ratio : 1);
  }

  /** The finest level first. */
  static List<Level> levels(Lattice reference, Settings settings) {
    Level finest = finest(reference, settings);
    return settings.preset() == Preset.PAPER
        ? List.of(finest)
        : finest.withCoarserLevels(reference, coarseRatio(reference, settings));
  }

  /** The most Newton steps on a level; 0 is the finest. */
  static int steps(Lattice reference, Settings settings, int level) {
    if (level == 0 || settings.maxIterations() == 0) {
      return settings.maxIterations();
    }
    return level == 1 && isLarge(reference, settings) ? COARSE_STEPS_WHEN_LARGE : COARSE_STEPS;
  }

  /**
   * See {@link org.diffeoj.solver.FlowMisfit}. A large level only adds detail to a settled flow.
   */
  static int timeHalvings(Level level) {
    return isLarge(level) ? 0 : 1;
  }

  /** Whether the level leaves out the reference's {@link Background}. */
  static boolean skipsBackground(Level level, Settings settings) {
    return settings.preset() == Preset.STANDARD && isLarge(level);
  }

  /** The share of the objective that a step must gain for another to follow. */
  static double leastGain(Lattice reference, Settings settings) {
    boolean entropy = settings.similarity() == Similarity.MUTUAL_INFORMATION;
    double gain = entropy ? LEAST_GAIN_IN_ENTROPY : LEAST_GAIN;
    return isLarge(reference, settings) ? IMPATIENCE_WHEN_LARGE * gain : gain;
  }

  private static int coarseRatio(Lattice reference, Settings settings) {
    return isLarge(reference, settings) ? PIXELS_PER_NODE_WHEN_LARGE : PIXELS_PER_NODE;
  }

  private static boolean isLarge(Level level) {
    return level.pixels().grid().points() > LARGE;
  }

  private static boolean isLarge(Lattice reference, Settings settings) {
    return reference.coarsened(cell(reference, settings)).grid().points() > LARGE;
  }

  private static double cell(Lattice reference, Settings settings) {
    return settings.reduction() * reference.finestSpacing();
  }
}
