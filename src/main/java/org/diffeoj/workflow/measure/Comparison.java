package org.diffeoj.workflow.measure;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.io.table.Results;
import org.diffeoj.transform.Geometry;

/**
 * How well two label images, or two lists of points, agree.
 *
 * @param summary one line for a reader
 */
public record Comparison(Results table, String summary) {
  /** Dice's overlap for each label but 0. A label that one image lacks scores 0. */
  public static Comparison ofLabels(ImagePlus first, ImagePlus second) {
    Geometry grid = Images.geometry(first);
    String remedy = "Apply the transform to one of them first.";
    LabelImage a = new LabelImage(first, grid, remedy);
    LabelImage b = new LabelImage(second, grid, remedy);
    Map<Long, Overlap> overlaps = new TreeMap<>();
    for (int z = 0; z < grid.grid().size(2); z++) {
      count(a.plane(z), b.plane(z), overlaps);
    }
    if (overlaps.isEmpty()) {
      throw new InputException(
          "Both '"
              + first.getTitle()
              + "' and '"
              + second.getTitle()
              + "' are 0 everywhere. Compare label images.");
    }
    Results table = new Results(List.of("label", "pixels_a", "pixels_b", "pixels_both", "dice"));
    overlaps.forEach(
        (label, o) -> table.rows().add(List.of(label, o.inA, o.inB, o.inBoth, (float) o.dice())));
    DoubleSummaryStatistics dice =
        overlaps.values().stream().mapToDouble(Overlap::dice).summaryStatistics();
    return new Comparison(
        table,
        String.format(
            Locale.ROOT,
            "Dice: mean %.4f, least %.4f, over %s",
            dice.getAverage(),
            dice.getMin(),
            counted(dice.getCount(), "label")));
  }

  /** The distance between the points in corresponding rows. Neither list is empty. */
  public static Comparison ofPoints(List<double[]> first, List<double[]> second) {
    if (first.size() != second.size() || first.get(0).length != second.get(0).length) {
      throw new InputException(
          "The tables hold "
              + describe(first)
              + " and "
              + describe(second)
              + ". Give the same points in both, row by row.");
    }
    Results table = new Results(List.of("point", "distance"));
    double[] distances = new double[first.size()];
    for (int p = 0; p < distances.length; p++) {
      for (int a = 0; a < first.get(p).length; a++) {
        distances[p] = Math.hypot(distances[p], first.get(p)[a] - second.get(p)[a]);
      }
      table.rows().add(List.of(p + 1, (float) distances[p]));
    }
    Arrays.sort(distances);
    int count = distances.length;
    double mean = Arrays.stream(distances).sum() / count;
    double median = (distances[(count - 1) / 2] + distances[count / 2]) / 2;
    return new Comparison(
        table,
        String.format(
            Locale.ROOT,
            "Distance: mean %.4g, median %.4g, greatest %.4g, over %s",
            mean,
            median,
            distances[count - 1],
            counted(count, "point")));
  }

  private static String describe(List<double[]> points) {
    return counted(points.size(), "point") + " in " + points.get(0).length + "D";
  }

  private static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static void count(long[] a, long[] b, Map<Long, Overlap> overlaps) {
    for (int i = 0; i < a.length; i++) {
      if (a[i] != 0) {
        Overlap overlap = overlaps.computeIfAbsent(a[i], label -> new Overlap());
        overlap.inA++;
        overlap.inBoth += a[i] == b[i] ? 1 : 0;
      }
      if (b[i] != 0) {
        overlaps.computeIfAbsent(b[i], label -> new Overlap()).inB++;
      }
    }
  }

  private static final class Overlap {
    long inA;
    long inB;
    long inBoth;

    double dice() {
      return 2 * (double) inBoth / (double) (inA + inB);
    }
  }
}
