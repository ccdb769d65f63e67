package org.diffeoj.register;

import java.util.List;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Preset;
import org.diffeoj.settings.Settings;

/** The levels that the settings call for. */
final class Plan {
  /** The regulariser leaves nothing in the velocity that a grid of half the size would miss. */
  private static final int PIXELS_PER_NODE = 2;

  /** Above this many pixels, the finest level takes most of the time and gains little from it. */
  private static final int LARGE = 400_000;

  private static final int STEPS_WHEN_LARGE = 4;

  private Plan() {}

  /** The job's settings, with the defaults that depend on the images' size and on the heap. */
  static Settings sized(Registration job, long heap) {
    Settings settings = Footprint.fitted(job, heap);
    Level finest = finest(Lattice.of(job.reference.geometry().grid()), settings);
    return settings.preset() == Preset.STANDARD && finest.pixels().grid().points() > LARGE
        ? settings.toBuilder().defaultMaxIterations(STEPS_WHEN_LARGE).build()
        : settings;
  }

  static Level finest(Lattice reference, Settings settings) {
    if (settings.preset() == Preset.PAPER) {
      return Level.periodic(reference, settings.reduction());
    }
    int ratio = settings.hessian() == Hessian.POINTWISE ? PIXELS_PER_NODE : 1;
    return Level.padded(reference, settings.reduction() * reference.finestSpacing(), ratio);
  }

  /** The finest level first. */
  static List<Level> levels(Lattice reference, Settings settings) {
    Level finest = finest(reference, settings);
    return settings.preset() == Preset.PAPER
        ? List.of(finest)
        : finest.withCoarserLevels(reference, PIXELS_PER_NODE);
  }
}
