package org.diffeoj.engine.prepare;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Spans;
import org.diffeoj.grid.Taps;
import org.diffeoj.map.pixels.Fill;
import org.jspecify.annotations.Nullable;

/** Where an image shows nothing: the flat regions around its specimen. */
public final class Background {

  private final Raster image;

  /** NaN in the background, and 0 elsewhere. */
  private final float[] marks;

  Background(Raster image) {
    this.image = image;
    marks = background(image, Tuning.BACKGROUND_TOLERANCE);
  }

  /** 1 where an image differs noticeably from the value along its edges, and 0 elsewhere. */
  public static float[] content(Raster image) {
    float background = value(image);
    float faint = Tuning.BACKGROUND_TOLERANCE / 2 * Intensities.clippedRange(image).width();
    float[] content = image.grid().newField();
    for (int i = 0; i < content.length; i++) {
      content[i] = Math.abs(image.values()[i] - background) > faint ? 1 : 0;
    }
    return content;
  }

  /**
   * Marks as no data, in place, the features that lie far out in a background of exactly one value,
   * as masking or clipping leaves it. Coarser levels have seen those.
   */
  public static Raster skipped(Raster image, Raster features) {
    float background = value(image);
    if (background != image.values()[0] || Intensities.isConstant(image)) {
      return features;
    }
    Spans.between(background, image.grid(), image.values())
        .widened((int) Tuning.WINDOW)
        .fillOutside(features.values(), Float.NaN);
    return new Raster(features.lattice(), features.values(), true);
  }

  /** The median along the edges of the middle slice. */
  public static float value(Raster image) {
    int plane = image.grid().stride(2);
    int middle = image.grid().size(2) / 2 * plane;
    return Fill.background(
        Arrays.copyOfRange(image.values(), middle, middle + plane), image.grid().size(0));
  }

  /** In place, with that value wherever it has no data. */
  public static Raster filled(Raster image) {
    float background = value(image);
    for (int i = 0; i < image.values().length; i++) {
      image.values()[i] = Float.isNaN(image.values()[i]) ? background : image.values()[i];
    }
    return new Raster(image.lattice(), image.values(), false);
  }

  /** Its mean value. */
  double brightness() {
    return IntStream.range(0, marks.length)
        .filter(i -> Float.isNaN(marks[i]))
        .mapToDouble(i -> image.values()[i])
        .average()
        .orElse(0);
  }

  /** The share of the image that is neither background nor without data. */
  double shown() {
    return shareWithData(image, marks);
  }

  /** The box around what is shown. */
  Box bounds() {
    return bounds(image, marks);
  }

  /**
   * 0 inside, and NaN in the background and its rim; null if there is no background, or no inside.
   */
  @Nullable Raster inside() {
    Raster found = inside(image, marks);
    return found != null ? found : inside(image, background(image, 1 / 255f));
  }

  private static @Nullable Raster inside(Raster small, float[] background) {
    double shown = shareWithData(small, background);
    if (shown == shareWithData(small, small.values())) {
      return null;
    }
    // NaN spreads as far as a filter reaches.
    double rim =
        Math.max(
            2, Tuning.NEAR * Box.of(small.lattice()).meanSide() / small.lattice().meanSpacing(0));
    float[] widened =
        Separable.gaussian(small.grid(), Taps.Ends.REPEATED, rim / 3.2).apply(background);
    // Dots and lines have no inside.
    boolean solid = shareWithData(small, widened) > shown / 4;
    // A plain shape shows no more within its outline than around it.
    boolean plain =
        typicalStep(small, widened, false)
            < Tuning.MARGIN * typicalStep(small, background, true) + 1e-4;
    return solid && !plain ? new Raster(small.lattice(), widened, true) : null;
  }

  /** NaN in the flat regions that reach a corner, or that are black and reach a side; else 0. */
  private static float[] background(Raster image, float tolerance) {
    Grid grid = image.grid();
    float[] marks = grid.newField();
    boolean[] visited = new boolean[marks.length];
    int[] region = new int[marks.length];
    Arrays.setAll(region, i -> i);
    double flatStep = Tuning.MAJORITY * meanStep(image, region, region.length);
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
              size > Tuning.MIN_BACKGROUND * marks.length
                  && meanStep(image, region, size) <= flatStep;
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
   * background.
   */
  private static double meanStep(Raster image, int[] pixels, int count) {
    float[] values = image.values();
    double sum = 0;
    for (int i = 0; i < count; i++) {
      float step = Math.abs(values[pixels[i]] - values[Math.max(0, pixels[i] - 1)]);
      sum += step < Tuning.BACKGROUND_TOLERANCE ? step : step > 0 ? Tuning.BACKGROUND_TOLERANCE : 0;
    }
    return sum / count;
  }

  /**
   * The upper quartile of the changes from pixel to pixel, where the marks are NaN or where they
   * are not.
   */
  private static double typicalStep(Raster image, float[] marks, boolean marked) {
    float[] values = image.values();
    int stride = values.length / Tuning.SAMPLES | 1;
    float[] steps = new float[values.length / stride + 1];
    int count = 0;
    for (int i = 1; i < values.length; i += stride) {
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
  private static Box bounds(Raster image, float[] background) {
    Grid grid = image.grid();
    int d = grid.dimensions();
    int[] first = grid.size();
    int[] last = new int[d];
    Spans spans =
        Spans.between(Float.NaN, grid, image.maskedBy(image.withValues(background)).values());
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
