package org.diffeoj.workflow.locate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.parallel.Parallel;

/**
 * The depths of a cutting series, by dynamic programming. The sections keep their order, either way
 * through the volume. If their spacing is known, each step is a multiple of it, and mostly one.
 *
 * <p>Depths count in steps of the profiles, and costs in shares of a typical section's best score.
 */
final class CuttingOrder {
  private static final double LOST_SECTION = 0.05;

  /** Whatever a section that fits nowhere says, it costs no more. */
  private static final double WORST = 0.3;

  /** Another depth that costs less than this more is as good. */
  private static final double TIE = 0.03;

  private static final int MOST_BINS = 800;

  private final double bin;
  private final double spacing;

  /** For each section and bin, the least cost of any series that puts it there. */
  private final double[][] totals;

  private final int[] path;

  /**
   * @param profiles each section's score at each depth
   * @param spacing NaN if it is not known
   */
  CuttingOrder(double[][] profiles, double spacing) {
    int depths = profiles[0].length;
    this.spacing = depths / spacing < MOST_BINS ? spacing : Double.NaN;
    bin =
        this.spacing > 0
            ? spacing
                / Math.max(
                    1,
                    Math.min(
                        Math.max(5, Math.ceil(3 * spacing)),
                        Math.floor(MOST_BINS * spacing / depths)))
            : 0.5;
    double typical =
        Locator.median(
                Stream.of(profiles)
                    .mapToDouble(profile -> Arrays.stream(profile).max().orElseThrow()))
            + 1e-9;
    double[][] losses =
        Stream.of(profiles).map(profile -> losses(profile, typical)).toArray(double[][]::new);
    double[][] up = totals(losses, 1);
    double[][] down = totals(losses, -1);
    int way = least(up[0]) <= least(down[0]) ? 1 : -1;
    totals = new double[losses.length][losses[0].length];
    for (int i = 0; i < totals.length; i++) {
      for (int b = 0; b < totals[i].length; b++) {
        totals[i][b] = Math.min(up[i][b], down[i][b]);
      }
    }
    double[][] own = way > 0 ? up : down;
    path = new int[losses.length];
    for (int i = 0; i < path.length; i++) {
      int section = i;
      // Of equals, one that keeps the order.
      path[i] =
          IntStream.range(0, own[i].length)
              .boxed()
              .min(
                  Comparator.comparingDouble(
                      b ->
                          own[section][b]
                              + (section == 0 ? 0 : 1e-4 * cost(way * (b - path[section - 1])))))
              .orElseThrow();
    }
  }

  double depth(int section) {
    return path[section] * bin;
  }

  /** For each section. */
  double cost() {
    return least(totals[0]) / totals.length;
  }

  /**
   * How many times the spacing lies between a section and the one before; 0 if that is not known.
   */
  int steps(int section) {
    return spacing > 0 ? (int) Math.round((path[section] - path[section - 1]) * bin / spacing) : 0;
  }

  /** A depth at least so far off at which the section, and the series with it, fits as well. */
  OptionalDouble rival(int section, double distance) {
    return IntStream.range(0, totals[section].length)
        .filter(
            b ->
                Math.abs(b - path[section]) * bin >= distance
                    && totals[section][b] < totals[section][path[section]] + TIE)
        .boxed()
        .min(Comparator.comparingDouble(b -> totals[section][b]))
        .map(b -> OptionalDouble.of(b * bin))
        .orElse(OptionalDouble.empty());
  }

  private double[] losses(double[] profile, double typical) {
    double best = Arrays.stream(profile).max().orElseThrow();
    return IntStream.rangeClosed(0, (int) ((profile.length - 1) / bin))
        .mapToDouble(
            b -> {
              int below = Math.min(profile.length - 2, (int) (b * bin));
              double score =
                  profile[below] + (b * bin - below) * (profile[below + 1] - profile[below]);
              return Math.min(WORST, (best - score) / typical);
            })
        .toArray();
  }

  private double[][] totals(double[][] losses, int way) {
    int count = losses.length;
    int bins = losses[0].length;
    double[] costs = IntStream.range(-bins, bins).mapToDouble(this::cost).toArray();
    double[][] before = new double[count][bins];
    double[][] after = new double[count][bins];
    for (int i = 1, j = count - 2; i < count; i++, j--) {
      Parallel.checkCancelled();
      Arrays.fill(before[i], Double.POSITIVE_INFINITY);
      Arrays.fill(after[j], Double.POSITIVE_INFINITY);
      for (int b = 0; b < bins; b++) {
        for (int other = 0; other < bins; other++) {
          before[i][b] =
              Math.min(
                  before[i][b],
                  before[i - 1][other] + losses[i - 1][other] + costs[bins + way * (b - other)]);
          after[j][b] =
              Math.min(
                  after[j][b],
                  after[j + 1][other] + losses[j + 1][other] + costs[bins + way * (other - b)]);
        }
      }
    }
    for (int i = 0; i < count; i++) {
      for (int b = 0; b < bins; b++) {
        before[i][b] += losses[i][b] + after[i][b];
      }
    }
    return before;
  }

  /** Of going on by so many bins. */
  private double cost(int bins) {
    if (bins < 0) {
      return 1e6;
    }
    double steps = bins * bin / spacing;
    return spacing > 0
        ? Math.min(
            Math.pow(steps - 1, 2),
            LOST_SECTION * Math.sqrt(Math.max(1, steps - 1))
                + Math.pow(steps - Math.max(2, Math.rint(steps)), 2))
        : 0;
  }

  private static double least(double[] values) {
    return Arrays.stream(values).min().orElseThrow();
  }
}
