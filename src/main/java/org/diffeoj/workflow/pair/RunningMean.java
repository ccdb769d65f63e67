package org.diffeoj.workflow.pair;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.map.Pixels;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;

/**
 * The mean and the spread of images on one grid, by Welford's method. Each pixel counts the images
 * that cover it.
 */
public final class RunningMean {
  private final Geometry geometry;
  private final List<float[]> means = new ArrayList<>();
  private final List<float[]> squares = new ArrayList<>();
  private final List<int[]> counts = new ArrayList<>();

  public RunningMean(Geometry geometry) {
    this.geometry = geometry;
  }

  /** Adds an image as a chain carries it onto the grid. */
  public void add(Image image, Chain chain) {
    for (int c = 0; c < image.channels().size(); c++) {
      // As floats, so that NaN can mark what lies outside the image.
      Image channel = Pixels.wrap(image.geometry(), List.of(Pixels.toFloats(image, c)));
      add(c, Pixels.toFloats(chain.apply(channel, Interpolation.CUBIC, Double.NaN), 0));
    }
  }

  public boolean isEmpty() {
    return means.isEmpty();
  }

  /** NaN where no image has data. */
  public Image mean() {
    return Pixels.wrap(geometry, means);
  }

  /** The standard deviation; 0 where fewer than two images have data. */
  public Image deviation() {
    List<float[]> deviations = new ArrayList<>();
    for (int c = 0; c < means.size(); c++) {
      float[] deviation = geometry.grid().newField();
      for (int i = 0; i < deviation.length; i++) {
        deviation[i] = (float) Math.sqrt(squares.get(c)[i] / Math.max(1, counts.get(c)[i] - 1));
      }
      deviations.add(deviation);
    }
    return Pixels.wrap(geometry, deviations);
  }

  private void add(int channel, float[] values) {
    if (channel == means.size()) {
      means.add(values.clone());
      squares.add(new float[values.length]);
      counts.add(new int[values.length]);
    }
    float[] mean = means.get(channel);
    float[] square = squares.get(channel);
    int[] count = counts.get(channel);
    for (int i = 0; i < values.length; i++) {
      if (Float.isFinite(values[i])) {
        float before = ++count[i] == 1 ? values[i] : mean[i];
        mean[i] = before + (values[i] - before) / count[i];
        square[i] += (values[i] - before) * (values[i] - mean[i]);
      }
    }
  }
}
