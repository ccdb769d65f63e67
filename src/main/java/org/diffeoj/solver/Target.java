package org.diffeoj.solver;

/**
 * What one channel of the deformed template should look like. Every similarity becomes the same
 * least-squares term, ½·weight·(deformed − values)², by its choice of target.
 */
public interface Target {
  /** One value per pixel; NaN where the pixel does not count. */
  float[] values();

  double weight();

  /** Adapts values and weight to the deformed template, which is NaN where it has no data. */
  default void renew(float[] deformed) {}

  /** A target that never changes. */
  record Fixed(float[] values, double weight) implements Target {}
}
