package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.space.Affine;

/**
 * Sets of rotations to try. In 2D they span half the circle, since {@link ShiftSearch} adds the
 * other half.
 */
final class Turns {
  /** The irrational steps of Alexa's super-Fibonacci spiral: √2, and the root of x⁴ = x + 4. */
  private static final double[] SPIRAL = {Math.sqrt(2), 1.533751168755204};

  private Turns() {}

  /** Turns in the x-y plane by up to {@code reach} either way, at most {@code step} apart. */
  static List<Affine> inPlane(int d, double step, double reach) {
    double limit = d == 2 ? Math.PI / 2 : Math.PI;
    int count = (int) Math.ceil(limit / step);
    List<Affine> turns = new ArrayList<>();
    for (int i = 1 - count; i <= count; i++) {
      if (Math.abs(i * limit / count) <= reach) {
        turns.add(Affine.rotation(d, 0, 1, i * limit / count));
      }
    }
    return turns;
  }

  /** The 24 rotations that exchange and reverse axes, as a wrong orientation in a header does. */
  static List<Affine> ofCube() {
    List<Affine> turns = new ArrayList<>();
    for (int face = 0; face < 6; face++) {
      Affine up =
          face < 4
              ? Affine.rotation(3, 1, 2, face * Math.PI / 2)
              : Affine.rotation(3, 0, 2, (face - 4.5) * Math.PI);
      for (int quarter = 0; quarter < 4; quarter++) {
        turns.add(Affine.rotation(3, 0, 1, quarter * Math.PI / 2).then(up));
      }
    }
    return turns;
  }

  /** No turn, and tilts by this angle about the twelve axes of an icosahedron. */
  static List<Affine> tilts(double angle) {
    List<Affine> turns = new ArrayList<>(List.of(Affine.identity(3)));
    for (int i = 0; i < 12; i++) {
      int a = i / 4;
      double major = (i % 2 == 0 ? 0.85 : -0.85) * angle;
      double minor = (i % 4 < 2 ? 0.53 : -0.53) * angle;
      turns.add(
          Affine.rotation(3, a, (a + 1) % 3, major)
              .then(Affine.rotation(3, (a + 1) % 3, (a + 2) % 3, minor)));
    }
    return turns;
  }

  /** So many rotations, spread evenly over all that there are in 3D (Alexa, CVPR 2022). */
  static List<Affine> spread(int count) {
    List<Affine> turns = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double s = i + 0.5;
      double inner = Math.sqrt(s / count);
      double outer = Math.sqrt(1 - s / count);
      double alpha = 2 * Math.PI * s / SPIRAL[0];
      double beta = 2 * Math.PI * s / SPIRAL[1];
      // The Hopf coordinates of a unit quaternion are Euler angles about z, y and z.
      turns.add(
          Affine.rotation(3, 0, 1, alpha + beta)
              .then(Affine.rotation(3, 2, 0, 2 * Math.atan2(inner, outer)))
              .then(Affine.rotation(3, 0, 1, beta - alpha)));
    }
    return turns;
  }

  /** The four quarter turns of the plane. */
  static List<Affine> quarters() {
    return IntStream.range(0, 4).mapToObj(i -> Affine.rotation(2, 0, 1, i * Math.PI / 2)).toList();
  }
}
