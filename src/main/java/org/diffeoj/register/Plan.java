package org.diffeoj.register;

import java.util.List;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Preset;
import org.diffeoj.settings.Settings;

/** The levels that the settings call for. */
final class Plan {
  /** The regulariser leaves nothing in the velocity that a grid of half the size would miss. */
  private static final int PIXELS_PER_NODE = 2;

  private Plan() {}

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
