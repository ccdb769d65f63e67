package org.diffeoj.engine.solve;

import org.diffeoj.engine.prepare.Intensities;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Spans;

/** The constant surroundings of a specimen, as masking or clipping leaves them. */
final class Background {
  /** The pixels beside the outline that are still compared. Coarser levels have seen the rest. */
  private static final int RIM = 4;

  private Background() {}

  /** Marks as no data, in place, the features that lie far out in the image's background. */
  static Raster removed(Raster image, Raster features) {
    float[] values = image.values();
    if (values[0] != values[values.length - 1] || Intensities.isConstant(image)) {
      return features;
    }
    Spans.between(values[0], image.grid(), values)
        .widened(RIM)
        .fillOutside(features.values(), Float.NaN);
    return new Raster(features.lattice(), features.values(), true);
  }
}
