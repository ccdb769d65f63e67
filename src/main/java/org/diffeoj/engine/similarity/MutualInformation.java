package org.diffeoj.engine.similarity;

import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.solver.Target;

/**
 * Asks only that one image predict the other.
 *
 * @param detail whether local contrast is compared, and not brightness
 */
record MutualInformation(boolean detail) implements Metric {

  @Override
  public Raster features(Raster image) {
    if (!detail) {
      return image;
    }
    Raster contrast = Features.localContrast(image, 0, Tuning.DETAIL_FLOOR);
    float[] values = contrast.values();
    for (int i = 0; i < values.length; i++) {
      values[i] = 0.5f + 0.8f * values[i]; // Into the histogram's range.
    }
    return contrast;
  }

  @Override
  public Metric ofDetail() {
    return new MutualInformation(true);
  }

  @Override
  public Target target(Raster reference, double share) {
    return new InformationTarget(reference.values(), share);
  }

  /** Most of an entropy is noise that no deformation can remove. */
  @Override
  public double leastGain() {
    return Tuning.LEAST_GAIN / 20;
  }
}
