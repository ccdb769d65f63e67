package org.diffeoj.engine.similarity;

import org.diffeoj.engine.pyramid.Raster;

/** Compares how far each pixel stands out from its surroundings, and a share of its brightness. */
record LocalContrast(double brightnessShare) implements Measure {
  @Override
  public Raster features(Raster image) {
    return Features.localContrast(image, brightnessShare);
  }

  @Override
  public boolean ignoresBackground() {
    return true;
  }
}
