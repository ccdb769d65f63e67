package org.diffeoj.grid;

/** Places to sample an array at. Steps of the golden ratio cover it evenly, and fit no period. */
public final class Spread {
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  private Spread() {}

  /** Where sample s lies in an array of this length. */
  public static int index(int s, int length) {
    double turns = s * GOLDEN_RATIO;
    return (int) ((turns - (int) turns) * length);
  }
}
