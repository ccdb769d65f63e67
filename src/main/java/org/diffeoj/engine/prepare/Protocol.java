package org.diffeoj.engine.prepare;

import java.io.Serializable;
import org.diffeoj.settings.Settings;

/**
 * How a preset runs, beyond the defaults that it gives the options.
 *
 * @param periodic the images are equally large, and are taken whole as one period, 2π long, on a
 *     single grid
 * @param smoothed intensities are blurred and scaled as in the paper, rather than clipped
 * @param seeksFill whether each image is rid of its canvas fill
 * @param inexact the solver takes the shortcuts of {@link Schedule}
 * @param restiffens a map that comes close to folding is solved for again with a larger β
 */
public record Protocol(
    boolean periodic, boolean smoothed, boolean seeksFill, boolean inexact, boolean restiffens)
    implements Serializable {
  static Protocol of(Settings settings) {
    return switch (settings.preset()) {
      case STANDARD -> new Protocol(false, false, true, true, true);
      case PAPER -> new Protocol(true, true, false, false, false);
    };
  }

  /** The fill is sought in the whole image, and not in each block. */
  Protocol forBlocks() {
    return new Protocol(periodic, smoothed, false, inexact, restiffens);
  }
}
