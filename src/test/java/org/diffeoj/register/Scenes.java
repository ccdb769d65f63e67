package org.diffeoj.register;

import org.diffeoj.map.pixels.Placement;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;

/** Generated scenes that once misled the defaults. */
public final class Scenes {
  private Scenes() {}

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
