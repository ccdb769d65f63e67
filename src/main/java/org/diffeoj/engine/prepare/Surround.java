package org.diffeoj.engine.prepare;

import java.util.Arrays;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Spans;
import org.diffeoj.grid.Taps;
import org.jspecify.annotations.Nullable;

/** The flat regions around what an image shows. */
final class Surround {
  /** How far a surround's values may differ, as shares of the range: noisy, or else exact. */
  private static final float[] TOLERANCES = {0.05f, 0.004f};

  /** Smaller flat patches are part of the content. */
  private static final double MIN_SURROUND = 0.01;

  /** A surround changes from pixel to pixel by this share of what the whole image does, at most. */
  private static final double FLAT = 0.6;

  /** The cells beside a surround that its edge may reach into. */
  private static final int RIM_2D = 5;

  private static final int RIM_3D = 2;

  /** If less of the content lies beyond that rim, it is dots or lines, and has no inside. */
  private static final double MIN_INSIDE = 0.25;

  private static final double PLAIN = 1.2;

  private static final int SAMPLE_STRIDE = 37;

  private final Raster image;

  /** NaN in the surround, and 0 elsewhere. */
  private final float[] marks;

  Surround(Raster image) {
    this.image = image;
    marks = surround(image, TOLERANCES[0]);
  }

  /** The share of the image that is neither surround nor without data. */
  double shown() {
    return shareWithData(image, marks);
  }

  /** The box around what is shown. */
  Box bounds() {
    return bounds(image, marks);
  }

  /** 0 inside, and NaN in the surround and its rim; null if there is no surround, or no inside. */
  @Nullable Raster inside() {
    Raster found = inside(image, marks);
    return found != null ? found : inside(image, surround(image, TOLERANCES[1]));
  }

  private static @Nullable Raster inside(Raster small, float[] surround) {
    double shown = shareWithData(small, surround);
    if (shown == shareWithData(small, small.values())) {
      return null;
    }
    // NaN spreads as far as a filter reaches.
    int rim = small.grid().dimensions() == 2 ? RIM_2D : RIM_3D;
    float[] widened =
        Separable.gaussian(small.grid(), Taps.Ends.REPEATED, rim / 3.2).apply(surround);
    boolean solid = shareWithData(small, widened) > MIN_INSIDE * shown;
    // A plain shape shows no more within its outline than around it.
    boolean plain =
        typicalStep(small, widened, false) < PLAIN * typicalStep(small, surround, true) + 1e-4;
    return solid && !plain ? new Raster(small.lattice(), widened, true) : null;
  }

  /** NaN in the flat regions that reach a corner, or that are black and reach a side; else 0. */
  private static float[] surround(Raster image, float tolerance) {
    Grid grid = image.grid();
    float[] marks = grid.newField();
    boolean[] visited = new boolean[marks.length];
    int[] region = new int[marks.length];
    Arrays.setAll(region, i -> i);
    double flatStep = FLAT * meanStep(image, region, region.length);
    for (int row = 0; row < grid.rows(); row++) {
      int y = row % grid.size(1);
      int z = row / grid.size(1);
      boolean outer = y == 0 || y == grid.size(1) - 1;
      for (int x = 0; x < grid.size(0); x += outer ? 1 : Math.max(1, grid.size(0) - 1)) {
        int seed = row * grid.size(0) + x;
        boolean corner =
            outer && (x == 0 || x == grid.size(0) - 1) && (z == 0 || z == grid.size(2) - 1);
        if (!visited[seed] && (corner || image.values()[seed] == 0)) {
          int size = flood(image, seed, tolerance, visited, region);
          boolean isFlat =
              size > MIN_SURROUND * marks.length && meanStep(image, region, size) <= flatStep;
          for (int i = 0; i < size && isFlat; i++) {
            marks[region[i]] = Float.NaN;
          }
        }
      }
    }
    return marks;
  }

  /** Lists the connected pixels of about the seed's value, and returns their number. */
  private static int flood(
      Raster image, int seed, float tolerance, boolean[] visited, int[] region) {
    Grid grid = image.grid();
    float[] values = image.values();
    int size = 1;
    region[0] = seed;
    visited[seed] = true;
    for (int next = 0; next < size; next++) {
      for (int a = 0; a < grid.dimensions(); a++) {
        int stride = grid.stride(a);
        int position = region[next] / stride % grid.size(a);
        for (int step = position > 0 ? -1 : 1;
            step <= 1 && position + step < grid.size(a);
            step += 2) {
          int i = region[next] + step * stride;
          if (!visited[i] && Math.abs(values[i] - values[seed]) <= tolerance) {
            visited[i] = true;
            region[size++] = i;
          }
        }
      }
    }
    return size;
  }

  /**
   * The mean change from the listed pixels to their neighbours, but for the steps out of a
   * surround.
   */
  private static double meanStep(Raster image, int[] pixels, int count) {
    float[] values = image.values();
    double sum = 0;
    for (int i = 0; i < count; i++) {
      float step = Math.abs(values[pixels[i]] - values[Math.max(0, pixels[i] - 1)]);
      sum += step < TOLERANCES[0] ? step : step > 0 ? TOLERANCES[0] : 0;
    }
    return sum / count;
  }

  /**
   * The upper quartile of the changes from pixel to pixel, where the marks are NaN or where they
   * are not.
   */
  private static double typicalStep(Raster image, float[] marks, boolean marked) {
    float[] values = image.values();
    float[] steps = new float[values.length / SAMPLE_STRIDE + 1];
    int count = 0;
    for (int i = 1; i < values.length; i += SAMPLE_STRIDE) {
      steps[count] = Math.abs(values[i] - values[i - 1]);
      count += Float.isNaN(marks[i]) == marked && steps[count] >= 0 ? 1 : 0;
    }
    Arrays.sort(steps, 0, count);
    return count == 0 ? 0 : steps[count * 3 / 4];
  }

  private static double shareWithData(Raster image, float[] marks) {
    int count = 0;
    for (int i = 0; i < marks.length; i++) {
      count += Float.isNaN(marks[i] + image.values()[i]) ? 0 : 1;
    }
    return (double) count / marks.length;
  }

  /** With a margin, so that the outline has two sides. */
  private static Box bounds(Raster image, float[] surround) {
    Grid grid = image.grid();
    int d = grid.dimensions();
    int[] first = grid.size();
    int[] last = new int[d];
    Spans spans = Spans.between(Float.NaN, grid, surround);
    for (int row = 0; row < grid.rows(); row++) {
      int[] from = {spans.first(row), row % grid.size(1), row / grid.size(1)};
      for (int a = 0; a < d && spans.first(row) < spans.end(row); a++) {
        first[a] = Math.min(first[a], from[a]);
        last[a] = Math.max(last[a], a == 0 ? spans.end(row) - 1 : from[a]);
      }
    }
    double[] low = new double[d];
    double[] high = new double[d];
    for (int a = 0; a < d; a++) {
      double margin = 1 + 0.06 * (last[a] - first[a]);
      low[a] = image.lattice().first()[a] + (first[a] - margin) * grid.spacing(a);
      high[a] = image.lattice().first()[a] + (last[a] + margin) * grid.spacing(a);
    }
    return new Box(low, high);
  }
}
