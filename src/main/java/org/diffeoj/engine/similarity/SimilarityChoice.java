package org.diffeoj.engine.similarity;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Intensities;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.map.Affine;
import org.diffeoj.map.ValueRange;
import org.diffeoj.settings.Similarity;

/** Settles how a pair is compared, once it is aligned. */
public final class SimilarityChoice {
  /** Below this agreement, edges say nothing about contrast. */
  private static final double MIN_EDGES = 0.03;

  /**
   * Local contrast is blind to the inside of a large even region. Brightness fills that in, and is
   * trusted as far as it correlates, to this power.
   */
  private static final int TRUST_POWER = 4;

  private static final double FULL_BRIGHTNESS_SHARE = 1;

  /** A little under 1, since both correlations are all but 1 for equal images. */
  private static final double SAME_CONTRAST = 0.9;

  private static final double MAX_NONLINEARITY = 2;

  /** Keeps a ratio of two tiny remainders from counting. */
  private static final double UNEXPLAINABLE = 0.03;

  private static final float MAX_GAIN = 10;

  private SimilarityChoice() {}

  /** The plan with a definite similarity. */
  public static Plan settle(Plan plan, ImagePair images, Affine alignment) {
    int cells = Round.middle(alignment.dimensions()).cells();
    Similarity similarity = plan.settings().similarity();
    double brightness = 0;
    boolean differ = false;
    List<ValueRange> levels = new ArrayList<>();
    for (int c = 0; c < images.channels(); c++) {
      Overlay whole = Overlay.ofChannel(images, c, alignment, cells, false);
      double correlation =
          Correlation.of(whole.reference().values(), whole.template().values()).coefficient();
      levels.add(levels(whole));
      brightness += Math.max(0, correlation) / images.channels();
      differ |=
          similarity == Similarity.AUTO
              && (isCurved(whole, Math.max(0, correlation))
                  || invertsEdges(
                      Overlay.ofChannel(images, c, alignment, cells, true), correlation));
    }
    if (similarity == Similarity.AUTO) {
      similarity = differ ? Similarity.MUTUAL_INFORMATION : Similarity.LOCAL_CONTRAST;
    }
    return plan.comparing(
        similarity, FULL_BRIGHTNESS_SHARE * Math.pow(brightness, TRUST_POWER), levels);
  }

  /**
   * Under one contrast, the detail itself correlates better than the directions of its edges do. If
   * it does not, some edges are bright on different sides.
   */
  private static boolean invertsEdges(Overlay inside, double brightness) {
    double edges = new Agreement(inside).overall();
    double signed =
        Correlation.of(
                EdgeTensor.withoutShading(inside.reference()).values(),
                EdgeTensor.withoutShading(inside.template()).values())
            .coefficient();
    return edges > MIN_EDGES ? signed < SAME_CONTRAST * edges : brightness < 0;
  }

  /**
   * Whether a straight line through the joint histogram leaves far more unexplained than a curve.
   */
  private static boolean isCurved(Overlay whole, double line) {
    float[] fixed = whole.reference().values();
    float[] moving = whole.template().values();
    double curve = Math.max(Correlation.ratio(fixed, moving), Correlation.ratio(moving, fixed));
    return 1 + UNEXPLAINABLE - line * line > MAX_NONLINEARITY * (1 + UNEXPLAINABLE - curve * curve);
  }

  /**
   * Each image was scaled by its own range. This makes the ranges agree where the images overlap.
   */
  private static ValueRange levels(Overlay whole) {
    ValueRange fixed = Intensities.clippedRange(whole.reference().maskedBy(whole.template()));
    ValueRange moving = Intensities.clippedRange(whole.template().maskedBy(whole.reference()));
    float gain = moving.width() / fixed.width();
    float black = moving.min() - gain * fixed.min();
    return gain > 1 / MAX_GAIN && gain < MAX_GAIN
        ? new ValueRange(black, black + gain)
        : new ValueRange(0, 1);
  }
}
