package org.diffeoj.register;

import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;
import org.diffeoj.transform.Affine;

/**
 * A pre-aligned pair, and how its images are to be compared.
 *
 * @param alignment maps reference positions to template positions
 * @param settings with the similarity settled
 * @param brightnessShare how much plain brightness is added to local contrast
 */
record Match(Pair pair, Affine alignment, Settings settings, double brightnessShare) {
  /** Above this, the joint histogram is clearly not a rising line: the contrasts differ. */
  private static final double MAX_NONLINEARITY = 1.35;

  /**
   * Local contrast is blind to the inside of a large even region. Brightness fills that in, and is
   * trusted as far as it correlates, to this power.
   */
  private static final int TRUST_POWER = 4;

  private static final double FULL_BRIGHTNESS_SHARE = 0.5;

  static Match of(Pair pair, Affine alignment, Settings settings, Likeness likeness) {
    Settings settled = settings;
    if (settings.similarity() == Similarity.AUTO) {
      Similarity chosen =
          likeness.nonlinearity(alignment) > MAX_NONLINEARITY
              ? Similarity.MUTUAL_INFORMATION
              : Similarity.LOCAL_CONTRAST;
      settled = settings.toBuilder().similarity(chosen).build();
    }
    double trust = Math.pow(Math.max(0, likeness.judge(alignment).intensity()), TRUST_POWER);
    return new Match(pair, alignment, settled, FULL_BRIGHTNESS_SHARE * trust);
  }
}
