package org.diffeoj.engine.quality;

import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;

/**
 * The expected length of a map's error, in the reference's unit. It is NaN for a poor match, which
 * may be off by any amount.
 *
 * @param local on a coarse grid that covers the reference
 * @param mean over the content that both images show
 */
public record ErrorMap(Raster local, double mean) {
  /** The content is where {@code shown}, on the same lattice, is above 0. */
  public static ErrorMap of(Raster local, float[] shown) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < shown.length; i++) {
      sum += shown[i] > 0 ? local.values()[i] : 0;
      count += shown[i] > 0 ? 1 : 0;
    }
    return new ErrorMap(local, count > 0 ? sum / count : Fields.mean(local.values()));
  }

  /** On so many pixels that cover the reference. */
  public float[] on(int[] size) {
    return local.enlarged(local.lattice().withSize(size));
  }
}
