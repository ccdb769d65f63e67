package org.diffeoj.engine.similarity;

import org.diffeoj.engine.pyramid.Raster;

/** Compares how far each pixel stands out from its surroundings, and a share of its brightness. */
record LocalContrast(double brightnessShare) implements Measure {
  private static final double NOISE_FLOOR = 0.0375;

  @Override
  public Raster features(Raster image) {
    return Features.localContrast(image, brightnessShare, NOISE_FLOOR);
  }

  @Override
  public Measure ofDetail() {
    return new LocalContrast(0);
  }

  @Override
  public boolean ignoresBackground() {
    return true;
  }
}
