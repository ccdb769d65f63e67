package org.diffeoj.engine.prepare;

import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;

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

  /** Works in place. */
  static void remove(Raster reference, Raster template) {
    for (int a = 0; a < 2 && reference.grid().hasSize(template.grid()); a++) {
      float[] first = offsets(reference, a);
      float[] second = offsets(template, a);
      if (areShared(first, second)) {
        subtract(first, a, reference);
        subtract(second, a, template);
      }
    }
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

  /** Each line's mean in the middle slice, less that of the lines around it. */
  private static float[] offsets(Raster image, int axis) {
    Grid grid = image.grid();
    float[] means = new float[grid.size(axis)];
    int[] counts = new int[means.length];
    int width = grid.size(0);
    int middle = grid.size(2) / 2 * grid.stride(2);
    for (int y = 0; y < grid.size(1); y++) {
      for (int x = 0; x < width; x++) {
        float value = image.values()[middle + y * width + x];
        int line = axis == 0 ? x : y;
        means[line] += Float.isNaN(value) ? 0 : value;
        counts[line] += Float.isNaN(value) ? 0 : 1;
      }
    }
    for (int line = 0; line < means.length; line++) {
      means[line] /= Math.max(1, counts[line]);
    }
    Separable smooth =
        Separable.gaussian(Grid.of(means.length, 1), Taps.Ends.REPEATED, Tuning.WINDOW);
    Fields.add(-1, smooth.apply(means), means);
    return means;
  }

  private static void subtract(float[] offsets, int axis, Raster image) {
    int stride = image.grid().stride(axis);
    for (int i = 0; i < image.values().length; i++) {
      image.values()[i] -= offsets[i / stride % offsets.length];
    }
  }
}
