package org.diffeoj.engine.similarity;

import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.solver.Target;

/**
 * Asks only that one image predict the other.
 *
 * @param detail whether local contrast is compared, and not brightness
 */
record MutualInformation(boolean detail) implements Measure {
  /** Lower than for equal contrasts, since one of the two often shows its detail but faintly. */
  private static final double NOISE_FLOOR = 0.01;

  @Override
  public Raster features(Raster image) {
    if (!detail) {
      return image;
    }
    Raster contrast = Features.localContrast(image, 0, NOISE_FLOOR);
    float[] values = contrast.values();
    for (int i = 0; i < values.length; i++) {
      values[i] = 0.5f + 0.8f * values[i]; // Into the histogram's range.
    }
    return contrast;
  }

  @Override
  public Measure ofDetail() {
    return new MutualInformation(true);
  }

  @Override
  public Target target(Raster reference, double share) {
    return new InformationTarget(reference.values(), share);
  }

  /** Most of an entropy is noise that no deformation can remove. */
  @Override
  public double leastGain() {
    return 5e-5;
  }

  /** A histogram adapts to the deformation, and so hides part of the noise. */
  @Override
  public double stiffening(double correlation) {
    return 9;
  }
}
