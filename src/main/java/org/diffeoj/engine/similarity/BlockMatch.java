package org.diffeoj.engine.similarity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.kernel.Rows;
import org.diffeoj.space.Affine;

/**
 * How far the blocks of one image find themselves in another, and whether that is more than chance.
 *
 * <p>Each block searches a window of shifts on its own. It is then judged at the shift that its
 * neighbours like best, which it had no say in. So unrelated images score about 0 however freely
 * the blocks move, and chance is measured on the images themselves, as the spread of a block's
 * correlation over its window.
 */
public final class BlockMatch {

  private final Lattice blocks;
  private final Grid window;
  private final float[][] correlations;
  private final float[] nearness;
  private final float[] spreads;
  private final float[] scores;
  private final List<Match> matches = new ArrayList<>();
  private int informative;
  private int strays;

  /** A block's centre, and the position that it shares with its neighbours in the other image. */
  public record Match(double[] from, double[] to) {}

  /**
   * Of two fields of features on a lattice, which are 0 where there are no data.
   *
   * @param side a block's, in cells
   * @param reach the longest shift along an axis, in cells
   */
  BlockMatch(Lattice lattice, float[][] fixed, float[][] moving, int side, int reach) {
    Grid grid = lattice.grid();
    int[] counts = grid.size();
    int[] shifts = grid.size();
    double[] spacing = new double[counts.length];
    for (int a = 0; a < counts.length; a++) {
      counts[a] = Math.max(1, (grid.size(a) + side / 2) / side);
      shifts[a] = 2 * Math.min(reach, grid.size(a) / 3) + 1;
      spacing[a] = grid.spacing(a);
    }
    blocks = lattice.withSize(counts);
    window = new Grid(shifts, spacing);
    correlations = BlockCorrelation.of(grid, blocks.grid(), window, fixed, moving);
    nearness = window.newField();
    for (int s = 0; s < nearness.length; s++) {
      nearness[s] =
          1
              - (float) Tuning.FAR_LOSS
                  * (float) squaredCells(s, nearness.length / 2)
                  / (reach * reach);
    }
    spreads = blocks.grid().newField();
    scores = blocks.grid().newField();
    for (int b = 0; b < spreads.length; b++) {
      spreads[b] = centreRun(correlations[b]);
    }
    double least = Tuning.EMPTY * Fields.mean(spreads);
    float[] neighbours = window.newField();
    for (int b = 0; b < spreads.length; b++) {
      if (spreads[b] > least) {
        informative++;
        judge(b, neighbours);
      }
    }
  }

  /** The blocks' summed correlation, in standard deviations of what chance gives. */
  public double significance() {
    double chance = Fields.norm(spreads) * Math.max(1, grain() / Tuning.MAX_GRAIN);
    return chance > 0 ? Fields.mean(scores) * scores.length / chance : 0;
  }

  /** The blocks that agree with their neighbours, with a map applied to where each was found. */
  public List<Match> matches(Affine map) {
    return matches.stream().map(match -> new Match(match.from, map.apply(match.to))).toList();
  }

  /** Their share among the blocks that show something. */
  public double consensus() {
    return matches.size() / Math.max(1.0, informative);
  }

  /** Whether most blocks agree, and all on much the same shift of more than two cells. */
  public boolean isOffAsAWhole() {
    double common = 0;
    double total = 0;
    for (int a = 0; a < window.dimensions(); a++) {
      int axis = a;
      double[] cells =
          matches.stream()
              .mapToDouble(match -> (match.to[axis] - match.from[axis]) / window.spacing(axis))
              .toArray();
      common += Math.pow(Arrays.stream(cells).average().orElse(0), 2);
      total += Arrays.stream(cells).map(shift -> shift * shift).average().orElse(0);
    }
    return consensus() > 0.5 && common > 4 && common > 0.8 * total;
  }

  /** The share of those blocks that agree on a shift of more than a cell. */
  public double strays() {
    return strays / Math.max(1.0, matches.size());
  }

  private void judge(int block, float[] neighbours) {
    sumNeighbours(block, neighbours);
    int predicted = peakRun(neighbours);
    if (neighbours[predicted] > 0) {
      scores[block] = correlations[block][predicted];
      int own = peakRun(correlations[block]);
      if (squaredCells(own, predicted) <= Tuning.AGREEING_CELLS * Tuning.AGREEING_CELLS
          && !isOnEdge(own)) {
        double[] from = blocks.position(block);
        double[] to = new double[from.length];
        Arrays.setAll(to, a -> from[a] + shift(correlations[block], own, a));
        matches.add(new Match(from, to));
        strays += squaredCells(own, window.points() / 2) > 1 ? 1 : 0;
      }
    }
  }

  private void sumNeighbours(int block, float[] sum) {
    Grid grid = blocks.grid();
    int x = block % grid.size(0);
    int y = block / grid.size(0) % grid.size(1);
    int z = block / grid.stride(2);
    Arrays.fill(sum, 0);
    for (int k = Math.max(0, z - 1); k <= Math.min(grid.size(2) - 1, z + 1); k++) {
      for (int j = Math.max(0, y - 1); j <= Math.min(grid.size(1) - 1, y + 1); j++) {
        for (int i = Math.max(0, x - 1); i <= Math.min(grid.size(0) - 1, x + 1); i++) {
          int other = (k * grid.size(1) + j) * grid.size(0) + i;
          if (other != block) {
            Rows.add(correlations[other], sum, sum.length);
          }
        }
      }
    }
  }

  private int peakRun(float[] values) {
    int peak = values.length / 2;
    float best = values[peak];
    for (int s = 0; s < values.length; s++) {
      if (values[s] * nearness[s] > best && values[s] > 0) {
        best = values[s] * nearness[s];
        peak = s;
      }
    }
    return peak;
  }

  /** The vertex of the parabola through a peak and its neighbours, as a length. */
  private double shift(float[] values, int peak, int axis) {
    double cells = position(peak, axis) - (window.size(axis) - 1) / 2.0;
    if (window.size(axis) > 1) {
      float before = values[peak - window.stride(axis)];
      float after = values[peak + window.stride(axis)];
      double curvature = 2 * values[peak] - before - after;
      cells += curvature > 0 ? Math.max(-1, Math.min(1, (after - before) / (2 * curvature))) : 0;
    }
    return cells * window.spacing(axis);
  }

  private boolean isOnEdge(int shift) {
    boolean edge = false;
    for (int a = 0; a < window.dimensions(); a++) {
      edge |= window.size(a) > 1 && position(shift, a) % (window.size(a) - 1) == 0;
    }
    return edge;
  }

  private int squaredCells(int first, int second) {
    int sum = 0;
    for (int a = 0; a < window.dimensions(); a++) {
      int apart = position(first, a) - position(second, a);
      sum += apart * apart;
    }
    return sum;
  }

  private int position(int shift, int axis) {
    return shift / window.stride(axis) % window.size(axis);
  }

  /** Subtracts the mean, and returns the standard deviation. */
  private static float centreRun(float[] values) {
    float mean = 0;
    for (float value : values) {
      mean += value / values.length;
    }
    float squares = 0;
    for (int s = 0; s < values.length; s++) {
      values[s] -= mean;
      squares += values[s] * values[s];
    }
    return (float) Math.sqrt(squares / values.length);
  }

  /** Over how many cells of shift the correlations stay alike. */
  private double grain() {
    double steps = Double.MIN_NORMAL;
    for (float[] values : correlations) {
      for (int a = 0; a < 2; a++) {
        steps +=
            squaredStepsRun(values, window.stride(a), window.size(a))
                * window.size(a)
                / Math.max(1.0, window.size(a) - 1);
      }
    }
    return Fields.norm(spreads) / Math.sqrt(steps / 2 / window.points());
  }

  private static float squaredStepsRun(float[] values, int stride, int length) {
    float sum = 0;
    for (int start = 0; start < values.length; start += stride * length) {
      for (int s = start + stride; s < start + stride * length; s++) {
        sum += (values[s] - values[s - stride]) * (values[s] - values[s - stride]);
      }
    }
    return sum;
  }
}
