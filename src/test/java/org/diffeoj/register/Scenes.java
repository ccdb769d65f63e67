package org.diffeoj.register;

import java.util.Arrays;
import java.util.Random;
import org.diffeoj.map.Affine;
import org.diffeoj.map.Placement;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;

/** Generated scenes that once misled the defaults. */
public final class Scenes {
  private Scenes() {}

  /** Smooth noise that goes on without end, from about 0 to 1, with features of about this size. */
  public static Scene clouds(long seed, double size) {
    Random random = new Random(seed);
    double[][] waves = new double[60][4];
    for (double[] wave : waves) {
      Arrays.setAll(wave, a -> a < 3 ? 2 * random.nextGaussian() / size : 7 * random.nextDouble());
    }
    return x -> {
      double sum = 0;
      for (double[] wave : waves) {
        sum +=
            Math.sin(
                wave[0] * x[0] + wave[1] * x[1] + (x.length == 3 ? wave[2] * x[2] : 0) + wave[3]);
      }
      return 0.5 + sum / 30;
    };
  }

  /** Two pictures, the second of another scene under the warp. */
  public static Pair of(Geometry geometry, Scene reference, Scene template, Warp warp) {
    return new Pair(
        Pair.photograph(geometry, 0.02, 1, reference),
        Pair.photograph(geometry, 0.02, 2, template.movedBy(warp)),
        warp);
  }

  /** A linear map that takes the centre of one image to that of another. */
  public static Affine centred(Affine linear, Geometry from, Geometry to) {
    return Affine.translation(Placement.centre(from))
        .inverse()
        .then(linear)
        .then(Affine.translation(Placement.centre(to)));
  }
}
