package org.diffeoj.engine.similarity;

import java.util.List;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.map.ValueRange;
import org.diffeoj.parallel.Parallel;

/** Compares how far each pixel stands out from its surroundings, and a share of its brightness. */
record LocalContrast(double brightnessShare, List<ValueRange> templateLevels) implements Measure {
  private static final double NOISE_FLOOR = 0.0375;

  @Override
  public Raster features(Raster image) {
    return Features.localContrast(image, brightnessShare, NOISE_FLOOR);
  }

  @Override
  public Raster templateFeatures(Raster image, int channel) {
    ValueRange levels =
        templateLevels.isEmpty() ? new ValueRange(0, 1) : templateLevels.get(channel);
    double share = brightnessShare / levels.width();
    Raster features = Features.localContrast(image, share, NOISE_FLOOR * levels.width());
    float[] values = features.values();
    float black = (float) (share * levels.min());
    Parallel.points(values.length, (from, to) -> subtractRun(black, values, from, to));
    return features;
  }

  private static void subtractRun(float black, float[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      values[i] -= black;
    }
  }

  @Override
  public Measure ofDetail() {
    return new LocalContrast(0, templateLevels);
  }

  @Override
  public boolean ignoresBackground() {
    return true;
  }
}
