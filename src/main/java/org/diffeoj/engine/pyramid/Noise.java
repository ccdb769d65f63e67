package org.diffeoj.engine.pyramid;

import java.util.Arrays;
import org.diffeoj.engine.Tuning;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Spread;

/**
 * The standard deviation of an image's white noise. Second differences along both x and y remove
 * ramps and straight edges (Immerkær, 1996), and their median ignores what is left of the content.
 */
final class Noise {

  /** The median size of those differences under Gaussian noise of σ = 1. */
  private static final double MEDIAN = 6 * 0.6745;

  private Noise() {}

  static double of(Raster image) {
    Grid grid = image.grid();
    int width = grid.size(0);
    int inner = grid.points() - 2 * width - 2;
    float[] sample = new float[Tuning.SAMPLES];
    float[] m = image.values();
    int count = 0;
    for (int s = 0; s < Math.min(Tuning.SAMPLES, inner); s++) {
      int i = width + 1 + Spread.index(s, inner);
      sample[count] = Math.abs(alongX(m, i - width) - 2 * alongX(m, i) + alongX(m, i + width));
      count += Float.isNaN(sample[count]) ? 0 : 1;
    }
    Arrays.sort(sample, 0, count);
    return count == 0 ? 0 : sample[count / 2] / MEDIAN;
  }

  /** Half the mean square of the central differences along x. For white noise, its variance. */
  static double halfSquaredStep(Raster image) {
    float[] m = image.values();
    double sum = Double.MIN_NORMAL;
    int count = 0;
    for (int s = 0; s < Math.min(16 * Tuning.SAMPLES, m.length - 2); s++) {
      int i = Spread.index(s, m.length - 2);
      if (!Float.isNaN(m[i + 2] - m[i])) {
        sum += (m[i + 2] - m[i]) * (m[i + 2] - m[i]);
        count++;
      }
    }
    return sum / count / 2;
  }

  private static float alongX(float[] m, int i) {
    return m[i - 1] - 2 * m[i] + m[i + 1];
  }
}
