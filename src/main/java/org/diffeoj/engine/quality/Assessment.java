package org.diffeoj.engine.quality;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.similarity.EdgeComparison;
import org.diffeoj.map.Affine;
import org.diffeoj.transform.Transform;

/** The fourth stage: says in plain words when a result should not be trusted. */
public final class Assessment {
  /** The flow lifts the edges of even unrelated images to nearly this correlation. */
  private static final double MIN_AGREEMENT = 0.4;

  private static final double MIN_OVERLAP = 0.35;

  private Assessment() {}

  public static List<String> assess(ImagePair pair, Transform transform) {
    if (pair.isBlank()) {
      return List.of(
          "One of the images has the same value everywhere, so there was nothing to match.");
    }
    Affine alignment = pair.mappingOf(transform).alignment();
    EdgeComparison.Score verdict = EdgeComparison.fine(pair, alignment).judge(alignment, transform);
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
