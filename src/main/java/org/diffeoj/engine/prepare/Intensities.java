package org.diffeoj.engine.prepare;

import java.util.Arrays;
import org.diffeoj.InputException;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Spread;
import org.diffeoj.grid.Taps;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/** Reads a channel and brings its values to [0, 1], with NaN wherever it has no data. */
public final class Intensities {

  private Intensities() {}

  /** The pixels as they are, but NaN where they are not finite or the mask is zero or NaN. */
  public static Raster read(Image image, int channel, float @Nullable [] mask, String role) {
    float[] values = Pixels.toFloats(image, channel);
    double gaps = Parallel.sum(values.length, 1, (from, to) -> markGaps(values, mask, from, to));
    if (gaps == values.length) {
      throw new InputException(
          mask == null
              ? "The "
                  + role
                  + " has no usable pixel: all are NaN. Choose another image or channel."
              : "The "
                  + role
                  + " mask leaves no usable pixel. It must be non-zero where they count.");
    }
    return new Raster(Lattice.of(image.geometry().grid()), values, gaps > 0);
  }

  /** Its first channel, clipped and scaled. */
  public static Raster scaled(Image image, String role) {
    Raster raw = read(image, 0, null, role);
    return scale(raw, clippedRange(raw));
  }

  /** The range without the outliers. */
  public static ValueRange clippedRange(Raster raster) {
    float[] values = raster.values();
    float[] sample = new float[Math.min(16 * Tuning.SAMPLES, values.length)];
    int count = 0;
    for (int s = 0; s < sample.length; s++) {
      int i = sample.length == values.length ? s : Spread.index(s, values.length);
      sample[count] = values[i];
      count += Float.isNaN(values[i]) ? 0 : 1;
    }
    int rank = (int) (Tuning.CLIPPED * count);
    float low = smallest(sample, count, 1, rank);
    float high = -smallest(sample, count, -1, rank);
    // Otherwise all that there is to see is rarer than the outliers: a few beads, say.
    return low < high ? new ValueRange(low, high) : ValueRange.of(values);
  }

  /** The value of this low rank among sign · sample. A sort takes longer to compile than to run. */
  private static float smallest(float[] sample, int count, int sign, int rank) {
    float[] least = new float[rank + 1];
    Arrays.fill(least, Float.POSITIVE_INFINITY);
    for (int s = 0; s < count; s++) {
      float value = sign * sample[s];
      for (int i = rank; i >= 0 && value < least[i]; i--) {
        least[i] = i > 0 ? Math.max(value, least[i - 1]) : value;
      }
    }
    return least[rank];
  }

  /** The paper's preparation: a periodic Gaussian of one cell. */
  static Raster smoothed(Raster raster) {
    Separable gaussian = Separable.gaussian(raster.grid(), Taps.Ends.PERIODIC, 1);
    return raster.withValues(raster.filtered(gaussian, 0.5f));
  }

  /** Whether all pixels with data have one value. It looks first where content is likeliest. */
  public static boolean isConstant(Raster raster) {
    float[] values = raster.values();
    float first = Float.NaN;
    for (int i = -values.length / 2; i < values.length - values.length / 2; i++) {
      float value = values[i < 0 ? values.length + i : i];
      if (value < first || value > first) {
        return false;
      }
      first = Float.isNaN(first) ? value : first;
    }
    return true;
  }

  /** Takes the range to [0, 1] and clips to that, in place. */
  public static Raster scale(Raster raster, ValueRange range) {
    float low = range.min();
    float high = range.max();
    float[] values = raster.values();
    double factor = high > low ? 1 / ((double) high - low) : 0;
    Parallel.points(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            float scaled = (float) ((values[i] - (double) low) * factor);
            values[i] = scaled < 0 ? 0 : scaled > 1 ? 1 : scaled;
          }
        });
    return raster;
  }

  private static int markGaps(float[] values, float @Nullable [] mask, int from, int to) {
    int gaps = 0;
    for (int i = from; i < to; i++) {
      if (!Float.isFinite(values[i]) || (mask != null && !(Math.abs(mask[i]) > 0))) {
        values[i] = Float.NaN;
        gaps++;
      }
    }
    return gaps;
  }
}
