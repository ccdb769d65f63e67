package org.diffeoj.map;

import org.diffeoj.space.Affine;

/** The singular values of a small matrix F, from the closed-form eigenvalues of FᵀF. */
final class Stretches {
  private Stretches() {}

  /** The factors by which the map lengthens its principal directions, largest first. */
  static double[] of(Affine f) {
    double xx = dot(f, 0, 0);
    double yy = dot(f, 1, 1);
    double xy = dot(f, 0, 1);
    if (f.dimensions() == 2) {
      double mean = (xx + yy) / 2;
      double radius = Math.sqrt((xx - mean) * (xx - mean) + xy * xy);
      return new double[] {root(mean + radius), root(mean - radius)};
    }
    double zz = dot(f, 2, 2);
    double xz = dot(f, 0, 2);
    double yz = dot(f, 1, 2);
    // The trigonometric solution of the characteristic cubic, on the part without trace.
    double mean = (xx + yy + zz) / 3;
    double a = xx - mean;
    double b = yy - mean;
    double c = zz - mean;
    double radius = Math.sqrt((a * a + b * b + c * c + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
    double determinant = a * (b * c - yz * yz) - xy * (xy * c - yz * xz) + xz * (xy * yz - b * xz);
    double cosine = radius == 0 ? 0 : determinant / (2 * radius * radius * radius);
    double angle = StrictMath.acos(Math.max(-1, Math.min(1, cosine))) / 3;
    double largest = mean + 2 * radius * StrictMath.cos(angle);
    double smallest = mean + 2 * radius * StrictMath.cos(angle + 2 * Math.PI / 3);
    return new double[] {root(largest), root(3 * mean - largest - smallest), root(smallest)};
  }

  static double dot(Affine f, int first, int second) {
    return f.get(0, first) * f.get(0, second)
        + f.get(1, first) * f.get(1, second)
        + f.get(2, first) * f.get(2, second);
  }

  private static double root(double square) {
    return Math.sqrt(Math.max(0, square));
  }
}
