package org.diffeoj.engine.solve;

/**
 * A way through the coarse levels. No one suits all images, and they are cheap, so they are tried
 * in this order and the one whose detail agrees best goes on.
 */
enum Approach {
  /**
   * Stiffer on each coarser level, which keeps a flow from following what only looks alike from
   * afar.
   */
  CAUTIOUS(3, 1, 0, 0),

  /** Equally stiff on all levels, for large deformations. */
  SUPPLE(1, 1.03, 0.06, 0.25),

  /**
   * Fine detail alone, from a {@link BlockFlow}. Outline and shading guide a flow best where they
   * belong to the specimen, and mislead it where they belong to the instrument.
   */
  DETAIL(3, 1.1, 0.02, 0);

  /** The factor on β from each level to the next coarser one, in that level's own units. */
  private final double stiffening;

  /** Being freer, or judged on its own ground, it must do this many times better. */
  private final double margin;

  /** What it gains by chance, even on unrelated images. */
  private final double chance;

  /** Below this agreement too little corresponds to justify it. */
  private final double least;

  Approach(double stiffening, double margin, double chance, double least) {
    this.least = least;
    this.chance = chance;
    this.stiffening = stiffening;
    this.margin = margin;
  }

  /** The factor on β. The last coarse level is the same for all, since β is estimated on it. */
  double stiffening(int level) {
    return Math.pow(level == 1 ? CAUTIOUS.stiffening : stiffening, level);
  }

  boolean beats(double own, double best) {
    return own > least && fisher(own) > margin * fisher(Math.max(0, best)) + chance;
  }

  /** Fisher's z, on which correlations near 1 differ as much as they matter. */
  private static double fisher(double correlation) {
    return Math.log((1 + correlation) / (1.001 - correlation)) / 2;
  }
}
