package org.diffeoj.engine.similarity;

import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.map.Affine;
import org.diffeoj.settings.Similarity;

/** Settles how a pair is compared, once it is aligned. */
public final class SimilarityChoice {
  /** Above this, the joint histogram is clearly not a rising line: the contrasts differ. */
  private static final double MAX_NONLINEARITY = 1.35;

  /**
   * Local contrast is blind to the inside of a large even region. Brightness fills that in, and is
   * trusted as far as it correlates, to this power.
   */
  private static final int TRUST_POWER = 4;

  private static final double FULL_BRIGHTNESS_SHARE = 0.5;

  private SimilarityChoice() {}

  /** The plan with a definite similarity. */
  public static Plan settle(Plan plan, ImagePair images, Affine alignment) {
    EdgeComparison comparison = EdgeComparison.fine(images, alignment);
    Similarity similarity = plan.settings().similarity();
    if (similarity == Similarity.AUTO) {
      similarity =
          comparison.nonlinearity(alignment) > MAX_NONLINEARITY
              ? Similarity.MUTUAL_INFORMATION
              : Similarity.LOCAL_CONTRAST;
    }
    double trust = Math.pow(Math.max(0, comparison.judge(alignment).intensity()), TRUST_POWER);
    return plan.comparing(similarity, FULL_BRIGHTNESS_SHARE * trust);
  }
}
