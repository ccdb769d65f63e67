package org.diffeoj.workflow.locate;

import java.util.Comparator;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.space.Affine;

/**
 * Where a section lies: a plane, and a polynomial that takes it there.
 *
 * @param terms for u and for v, the factors of 1, x, y, x², xy, y², x³ and so on. Those count from
 *     the middle of the section's content, and are about 1 at its edge.
 * @param score from 0 to 1, or NaN before it is refined
 */
record Fit(Plane plane, double[][] terms, double score) {

  static final Comparator<Fit> BEST_FIRST = Comparator.comparingDouble(fit -> -fit.merit());

  /** From a linear map of the section's positions to (u, v). */
  static Fit of(Plane plane, Affine pose, Section section) {
    Affine map = fromCentred(section).then(pose);
    return new Fit(
        plane,
        new double[][] {
          {map.shift(0), map.get(0, 0), map.get(0, 1)}, {map.shift(1), map.get(1, 0), map.get(1, 1)}
        },
        Double.NaN);
  }

  static Affine fromCentred(Section section) {
    Box content = section.specimen().content();
    return Affine.scaling(2, content.meanSide() / 2).then(Affine.translation(content.centre()));
  }

  /** Its linear part, from the section's positions. */
  Affine pose(Section section) {
    return fromCentred(section)
        .inverse()
        .then(
            Affine.of(
                new double[] {terms[0][1], terms[0][2], terms[1][1], terms[1][2]},
                new double[] {terms[0][0], terms[1][0]}));
  }

  /** Half the content's side, in the volume. */
  double radius() {
    return Math.sqrt(Math.abs(determinant()));
  }

  boolean isMirrored() {
    return determinant() < 0;
  }

  /** A mirror image must be clearly better, since many specimens are nearly symmetric. */
  double merit() {
    return isMirrored() ? score / Tuning.MARGIN : score;
  }

  Fit on(Plane other) {
    return new Fit(other, terms, score);
  }

  /** Whether they are one answer, give or take this share of the section. */
  boolean isNear(Fit other, double share) {
    double apart = Math.abs(plane.depth() - other.plane.depth());
    for (int k = 0; k < 3; k++) {
      apart =
          Math.max(
              apart,
              Math.hypot(terms[0][k] - other.terms[0][k], terms[1][k] - other.terms[1][k]) / 2);
    }
    return plane.isParallelTo(other.plane, 2 * share) && apart < 2 * share * radius();
  }

  private double determinant() {
    return terms[0][1] * terms[1][2] - terms[0][2] * terms[1][1];
  }
}
