package org.diffeoj.view;

import java.util.List;

/** The colours of the Jacobian, and where its values lie on a colour bar. */
public final class JacobianScale {
  public static final List<String> TICKS = List.of("0.5", "0.7", "1", "1.4", "2");

  /** The Jacobian that gets the deepest red; its reciprocal gets the deepest blue. */
  private static final float STRONGEST_GROWTH = 3;

  private JacobianScale() {}

  /** From 0 to 1. (j − 1) / (j + 1) treats growth and shrinkage alike, as a logarithm would. */
  public static float place(float jacobian) {
    float change = jacobian > 0 ? (jacobian - 1) / (jacobian + 1) : -1;
    return (1 + change * (STRONGEST_GROWTH + 1) / (STRONGEST_GROWTH - 1)) / 2;
  }

  public static int colourAt(float place) {
    return Diverging.colour(2 * place - 1);
  }

  static int colour(float jacobian) {
    return colourAt(place(jacobian));
  }
}
