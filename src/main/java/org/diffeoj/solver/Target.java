package org.diffeoj.solver;

import org.jspecify.annotations.Nullable;

/**
 * What one channel of the deformed template should look like. Every similarity becomes the same
 * least-squares term, ½·weight·(deformed − values)², by its choice of target.
 */
public interface Target {
  /** One value per pixel; NaN where the pixel does not count. */
  float[] values();

  double weight();

  /** A further factor on the weight for each pixel, or null if all count alike. */
  default float @Nullable [] pixelWeights() {
    return null;
  }

  /**
   * Adapts values and weight to the deformed template, which is NaN where it has no data. A pixel
   * that did not count at first never does.
   */
  default void renew(float[] deformed) {}

  /**
   * The term's sum over the pixels, from their squared residual, pixelWeights included. A constant
   * may be added.
   */
  default double cost(double squaredResidual) {
    return weight() * squaredResidual / 2;
  }

  /** A target that never changes. */
  record Fixed(float[] values, double weight) implements Target {}
}
