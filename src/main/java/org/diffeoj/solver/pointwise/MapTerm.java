package org.diffeoj.solver.pointwise;

/**
 * A data term that depends on the map y alone, such as an image pair or a set of landmarks. The map
 * is given at the nodes of the velocity's grid, and is linear between them.
 */
public interface MapTerm {
  /** The value for y(x) = x + displacement(x), in cells, under the last linearisation's weights. */
  double evaluate(float[][] displacement);

  /**
   * Renews the weights at the displacement last evaluated, and returns the value under them. Adds
   * the derivatives of y ↦ y ∘ (id − δ) by δ, a small motion of the deformed template.
   */
  double linearize(Linearization derivatives);
}
