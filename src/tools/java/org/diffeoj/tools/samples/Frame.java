package org.diffeoj.tools.samples;

import java.util.Arrays;
import org.diffeoj.transform.Geometry;

/**
 * The box that an image covers, by which scenes and warps size themselves.
 *
 * @param pixel the smallest distance between pixels
 */
record Frame(double[] centre, double[] extent, double pixel) {
  static Frame of(Geometry geometry) {
    int[] size = geometry.size();
    double[] spacing = geometry.spacing();
    double[] middle = new double[size.length];
    double[] extent = new double[size.length];
    Arrays.setAll(middle, a -> (size[a] - 1) / 2.0);
    Arrays.setAll(extent, a -> size[a] * spacing[a]);
    double pixel = Arrays.stream(spacing).min().orElseThrow();
    return new Frame(geometry.indexToWorld().apply(middle), extent, pixel);
  }

  int dimensions() {
    return centre.length;
  }

  double longestSide() {
    return Arrays.stream(extent).max().orElseThrow();
  }

  /** A position in coordinates that run from −1 to 1 across the box; z is 0 in 2D. */
  double[] normalised(double[] position) {
    double[] unit = new double[3];
    for (int a = 0; a < position.length; a++) {
      unit[a] = 2 * (position[a] - centre[a]) / extent[a];
    }
    return unit;
  }
}
