package org.diffeoj.engine.similarity;

import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.parallel.Parallel;

/** Compares how far each pixel stands out from its surroundings, and a share of its brightness. */
record LocalContrast(double brightnessShare, List<ValueRange> templateLevels, double floor)
    implements Metric {

  LocalContrast(double brightnessShare, List<ValueRange> templateLevels) {
    this(brightnessShare, templateLevels, Tuning.CONTRAST_FLOOR);
  }

  @Override
  public Metric underNoise(int channel, double reference, double template) {
    double noise = Math.max(reference, template / levels(channel).width());
    return new LocalContrast(
        brightnessShare, templateLevels, Math.max(floor, Tuning.NOISE_MULTIPLE * noise));
  }

  private ValueRange levels(int channel) {
    return templateLevels.isEmpty() ? new ValueRange(0, 1) : templateLevels.get(channel);
  }

  @Override
  public Raster features(Raster image) {
    return Features.localContrast(image, brightnessShare, floor);
  }

  @Override
  public Raster templateFeatures(Raster image, int channel) {
    ValueRange levels = levels(channel);
    double share = brightnessShare / levels.width();
    Raster features = Features.localContrast(image, share, floor * levels.width());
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
  public Metric ofDetail() {
    return new LocalContrast(0, templateLevels);
  }

  @Override
  public boolean ignoresBackground() {
    return true;
  }
}
