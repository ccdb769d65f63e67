package org.diffeoj.register;

import java.util.ArrayList;
import java.util.List;

/** Says in plain words when a result should not be trusted. */
final class Doubts {
  /** The flow lifts the edges of even unrelated images to nearly this correlation. */
  private static final double MIN_AGREEMENT = 0.4;

  private static final double MIN_OVERLAP = 0.35;

  private Doubts() {}

  static List<String> about(Pair pair, Likeness.Verdict verdict) {
    if (pair.isBlank()) {
      return List.of(
          "One of the images has the same value everywhere, so there was nothing to match.");
    }
    List<String> doubts = new ArrayList<>();
    if (verdict.overlap() < MIN_OVERLAP) {
      doubts.add(
          "The images overlap by only "
              + Math.round(100 * verdict.overlap())
              + "%, so the result may be wrong. Check their calibration, or give landmarks.");
    }
    if (verdict.edges() < MIN_AGREEMENT) {
      doubts.add(
          "The images match poorly even after registration. Check that they show the same thing,"
              + " or give landmarks or masks.");
    }
    return doubts;
  }
}
