package org.diffeoj.workflow.pair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.map.Composition;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;

/**
 * The mean and the spread of images on one grid, by Welford's method. Each pixel counts the images
 * that cover it.
 */
public final class RunningMean {
  private final Geometry geometry;
  private final List<Moments[]> channels = new ArrayList<>();

  /** Of one plane. */
  private record Moments(float[] counts, float[] means, float[] squares) {
    Moments(int pixels) {
      this(new float[pixels], new float[pixels], new float[pixels]);
    }

    void add(float[] values, int from, int to) {
      for (int start = from, end; start < to; start = end + 1) {
        end = endOfRun(values, start, to);
        addRun(values, start, end);
      }
    }

    private static int endOfRun(float[] values, int from, int to) {
      for (int i = from; i < to; i++) {
        if (!Float.isFinite(values[i])) {
          return i;
        }
      }
      return to;
    }

    /** The values have no gaps, so that the loop is vectorised. */
    private void addRun(float[] values, int from, int to) {
      for (int i = from; i < to; i++) {
        float value = values[i];
        float count = counts[i] + 1;
        float before = means[i];
        float after = before + (value - before) / count;
        counts[i] = count;
        means[i] = after;
        squares[i] += (value - before) * (value - after);
      }
    }

    /** Takes the count and the mean of what the whole has besides this part. */
    void becomeRestOf(Moments whole) {
      for (int i = 0; i < counts.length; i++) {
        float rest = whole.counts[i] - counts[i];
        means[i] = whole.means[i] + (whole.means[i] - means[i]) * counts[i] / rest;
        counts[i] = rest;
      }
    }

    double mean(int i) {
      return counts[i] == 0 ? Double.NaN : means[i];
    }

    double deviation(int i) {
      return Math.sqrt(squares[i] / Math.max(1, counts[i] - 1));
    }
  }

  public RunningMean(Geometry geometry) {
    this.geometry = geometry;
  }

  /** Adds an image as a chain carries it onto the grid. */
  public void add(Image image, Composition chain) {
    add(image, chain.warp(image.geometry()));
  }

  public void add(Image image, Warp warp) {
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
    if (channel == channels.size()) {
      Moments[] planes = new Moments[geometry.grid().size(2)];
      Arrays.setAll(planes, k -> new Moments(plane.length));
      channels.add(planes);
    }
    Parallel.points(plane.length, (from, to) -> channels.get(channel)[z].add(plane, from, to));
  }

  public boolean isEmpty() {
    return channels.isEmpty();
  }

  /** NaN where no image has data. */
  public Image mean() {
    return image(Moments::mean);
  }

  /** The mean as if this image, which was added, had not been. */
  public Image meanWithout(Image image, Warp warp) {
    RunningMean own = new RunningMean(geometry);
    own.add(image, warp);
    for (int c = 0; c < channels.size(); c++) {
      for (int z = 0; z < channels.get(c).length; z++) {
        own.channels.get(c)[z].becomeRestOf(channels.get(c)[z]);
      }
    }
    return own.mean();
  }

  /** The standard deviation; 0 where fewer than two images have data. */
  public Image deviation() {
    return image(Moments::deviation);
  }

  private Image image(Statistic statistic) {
    int area = geometry.grid().stride(2);
    List<float[]> fields = new ArrayList<>();
    for (Moments[] planes : channels) {
      float[] field = geometry.grid().newField();
      for (int i = 0; i < field.length; i++) {
        field[i] = (float) statistic.at(planes[i / area], i % area);
      }
      fields.add(field);
    }
    return Pixels.wrap(geometry, fields);
  }

  private interface Statistic {
    double at(Moments plane, int i);
  }
}
