package org.diffeoj.workflow.pair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.map.Pixels;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.Warp;
import org.diffeoj.parallel.Parallel;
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
    Warp warp = chain.warp(image.geometry());
    float[] plane = new float[geometry.grid().stride(2)];
    for (int c = 0; c < image.channels().size(); c++) {
      int channel = c;
      Resampler resampler =
          new Resampler(
              warp,
              z -> new float[][] {Pixels.plane(image, channel, z)},
              1,
              Interpolation.CUBIC,
              Double.NaN,
              Long.MAX_VALUE);
      for (int z = 0; z < geometry.grid().size(2); z++) {
        resampler.plane(z, new float[][] {plane});
        add(c, z, plane);
      }
    }
  }

  /** Adds a plane that is on the grid already. Channels first come in their order. */
  public void add(int channel, int z, float[] plane) {
    if (channel == means.size()) {
      means.add(geometry.grid().newField());
      Arrays.fill(means.get(channel), Float.NaN);
      squares.add(geometry.grid().newField());
      counts.add(new int[geometry.grid().points()]);
    }
    Parallel.points(plane.length, (from, to) -> addRun(channel, plane, from, to, z * plane.length));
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

  private void addRun(int channel, float[] values, int from, int to, int start) {
    float[] mean = means.get(channel);
    float[] square = squares.get(channel);
    int[] count = counts.get(channel);
    for (int p = from, i = start + from; p < to; p++, i++) {
      if (Float.isFinite(values[p])) {
        float before = ++count[i] == 1 ? values[p] : mean[i];
        mean[i] = before + (values[p] - before) / count[i];
        square[i] += (values[p] - before) * (values[p] - mean[i]);
      }
    }
  }
}
