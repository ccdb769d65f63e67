package org.diffeoj.io.exchange;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;

/**
 * Carries what shapes are made of. Under a 2D transform, a third coordinate stays as it is.
 *
 * @param linear the warp's linear part, between calibrated positions
 */
public record Vertices(Warp warp, Affine linear, Consumer<String> warn) {
  public static final String OUTSIDE =
      "All points lie outside the image. Check their unit, and that they are in LPS and not RAS if it is a scan.";

  /** In place. They are in the images' own units, or else in this one. */
  void carry(List<double[]> positions, String unit) {
    int d = linear.dimensions();
    Affine in = Affine.scaling(d, Units.factor(unit, warp.input().unit()));
    Affine out = Affine.scaling(d, Units.factor(warp.output().unit(), unit));
    List<double[]> own = positions.stream().map(in::apply).toList();
    if (own.stream().noneMatch(position -> Placement.holds(warp.input(), position))) {
      warn.accept(OUTSIDE);
    }
    List<double[]> carried = warp.carryPositions(own);
    for (int p = 0; p < own.size(); p++) {
      System.arraycopy(out.apply(carried.get(p)), 0, positions.get(p), 0, d);
    }
  }

  /** In place, by the linear part alone. */
  void turn(double[] normal) {
    Affine back = linear.inverse();
    double[] turned =
        IntStream.range(0, 3)
            .mapToDouble(
                a ->
                    back.get(0, a) * normal[0]
                        + back.get(1, a) * normal[1]
                        + back.get(2, a) * normal[2])
            .toArray();
    double length = Math.hypot(Math.hypot(turned[0], turned[1]), turned[2]);
    Arrays.setAll(normal, a -> length > 0 ? turned[a] / length : 0);
  }

  double scale() {
    return Math.pow(Math.abs(linear.determinant()), 1.0 / linear.dimensions());
  }
}
