package org.diffeoj.engine.similarity;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Intensities;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.settings.Similarity;
import org.diffeoj.space.Affine;

/** How the brightness of one aligned image follows from that of the other. */
public final class Contrast {

  private Contrast() {}

  /** The plan with the template's levels, and the share of brightness that can be trusted. */
  public static Plan matched(Plan plan, ImagePair images, Affine alignment) {
    int cells = BlockScale.middle(alignment.dimensions()).cells();
    double brightness = 0;
    List<ValueRange> levels = new ArrayList<>();
    for (int c = 0; c < images.channels(); c++) {
      Overlay whole = Overlay.ofChannel(images, c, alignment, cells, false);
      levels.add(levels(whole));
      brightness += Math.max(0, whole.correlation()) / images.channels();
    }
    return plan.withContrast(Math.pow(brightness, Tuning.TRUST_POWER), levels);
  }

  /**
   * The similarity to try first, for each channel. Under one contrast, the detail itself correlates
   * better than the directions of its edges do. If it does not, some edges are bright on different
   * sides.
   */
  public static List<Similarity> likeliest(ImagePair images, Affine alignment) {
    int cells = BlockScale.middle(alignment.dimensions()).cells();
    return IntStream.range(0, images.channels())
        .mapToObj(c -> new Agreement(Overlay.ofChannel(images, c, alignment, cells, true)))
        .map(
            agreement ->
                Tuning.MARGIN * agreement.detail().correlation() < agreement.overall()
                    ? Similarity.MUTUAL_INFORMATION
                    : Similarity.LOCAL_CONTRAST)
        .toList();
  }

  /**
   * Each image was scaled by its own range. This makes the ranges agree where the images overlap.
   */
  private static ValueRange levels(Overlay whole) {
    ValueRange fixed = Intensities.clippedRange(whole.reference().maskedBy(whole.template()));
    ValueRange moving = Intensities.clippedRange(whole.template().maskedBy(whole.reference()));
    float gain = moving.width() / fixed.width();
    float black = moving.min() - gain * fixed.min();
    return Math.min(gain, 1 / gain) > Tuning.EMPTY
        ? new ValueRange(black, black + gain)
        : new ValueRange(0, 1);
  }
}
