package org.diffeoj.engine.prepare;

import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;

/**
 * Removes the offsets that a camera adds to its columns and rows. They stay still while the
 * specimen moves, and so would hold the map back.
 *
 * <p>They are known by being the same in both images, and by changing from each line to the next as
 * nothing does that has passed through optics. A specimen has little that runs straight through a
 * whole image, so it loses little with them.
 */
final class Stripes {
  private Stripes() {}

  static ImagePair removed(ImagePair images) {
    PreparedImage fixed = images.fixed();
    PreparedImage moving = images.moving();
    boolean alike = images.referenceLattice().grid().hasSize(images.templateLattice().grid());
    for (int c = 0; c < images.channels() && alike; c++) {
      for (int a = 0; a < 2; a++) {
        Raster reference = fixed.channels().get(c).finest();
        Raster template = moving.channels().get(c).finest();
        float[] first = offsets(reference, a);
        float[] second = offsets(template, a);
        if (areShared(first, second)) {
          fixed = fixed.withChannel(c, less(first, a, reference));
          moving = moving.withChannel(c, less(second, a, template));
        }
      }
    }
    return new ImagePair(fixed, moving, images.landmarks(), images.placed());
  }

  /** The differences of white noise have the correlation −½ with their neighbours. */
  private static boolean areShared(float[] first, float[] second) {
    double same = 0;
    double next = 0;
    double[] squares = new double[2];
    for (int i = 2; i < first.length; i++) {
      double step = first[i] - first[i - 1];
      double other = second[i] - second[i - 1];
      same += step * other;
      next += step * (second[i - 1] - second[i - 2]);
      squares[0] += step * step;
      squares[1] += other * other;
    }
    return Tuning.MAJORITY * Math.sqrt(first.length) > Tuning.SIGNIFICANT
        && same > Tuning.MAJORITY * Math.sqrt(squares[0] * squares[1])
        && next < -same / 3;
  }

  /** Each line's mean over a sample of the middle slice, less that of the lines around it. */
  private static float[] offsets(Raster image, int axis) {
    Grid grid = image.grid();
    float[] means = new float[grid.size(axis)];
    int middle = grid.size(2) / 2 * grid.stride(2);
    int step = 1 + grid.size(1 - axis) / (Tuning.SAMPLES / 4);
    for (int line = 0; line < means.length; line++) {
      means[line] =
          meanRun(
              image.values(),
              middle + line * grid.stride(axis),
              step * grid.stride(1 - axis),
              grid.size(1 - axis) / step);
    }
    float[] offsets = new float[means.length];
    int reach = (int) (Tuning.WINDOW * Math.sqrt(3));
    for (int line = 0; line < means.length; line++) {
      int from = Math.max(0, line - reach);
      int count = Math.min(means.length, line + reach + 1) - from;
      offsets[line] = means[line] - meanRun(means, from, 1, count);
    }
    return offsets;
  }

  private static float meanRun(float[] values, int start, int stride, int n) {
    float sum = 0;
    int count = 0;
    for (int k = 0, i = start; k < n; k++, i += stride) {
      if (!Float.isNaN(values[i])) {
        sum += values[i];
        count++;
      }
    }
    return sum / Math.max(1, count);
  }

  private static Raster less(float[] offsets, int axis, Raster image) {
    int stride = image.grid().stride(axis);
    float[] values = image.values().clone();
    for (int i = 0; i < values.length; i++) {
      values[i] -= offsets[i / stride % offsets.length];
    }
    return image.withValues(values);
  }
}
