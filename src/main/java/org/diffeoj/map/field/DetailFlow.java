package org.diffeoj.map.field;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.diffeoj.grid.Cells;
import org.diffeoj.grid.Region;

/** The flow of a {@link Detail}, integrated only where it is asked for. */
public final class DetailFlow implements Displacing {
  /** Many points within so many nodes are moved at once, and all others block by block. */
  private static final int COMPACT_NODES = 300_000;

  private static final int MANY = 1000;
  private static final int BLOCKS_KEPT = 16;

  private final Detail detail;
  private final double time;
  private final Map<Integer, Optional<SplineField>> latest =
      new LinkedHashMap<>(BLOCKS_KEPT, 1, true);

  public DetailFlow(Detail detail, double time) {
    this.detail = detail;
    this.time = time;
  }

  @Override
  public void displace(double[][] points) {
    int d = points.length;
    double[] least = new double[d];
    double[] greatest = new double[d];
    for (int a = 0; a < d; a++) {
      DoubleSummaryStatistics range = Arrays.stream(points[a]).summaryStatistics();
      least[a] = node(a, range.getMin());
      greatest[a] = node(a, range.getMax());
    }
    Region around = Region.around(least, greatest, 0);
    if (points[0].length >= MANY && around.points() <= COMPACT_NODES) {
      Optional.ofNullable(detail.flow(around, time))
          .ifPresent(flow -> move(flow, points, IntStream.range(0, points[0].length)));
      return;
    }
    Cells blocks = detail.tiling().blocks();
    Map<Integer, IntStream.Builder> byBlock = new TreeMap<>();
    for (int i = 0; i < points[0].length; i++) {
      int block = 0;
      for (int a = d - 1; a >= 0; a--) {
        block = block * blocks.along(a) + (int) node(a, points[a][i]) / blocks.cell()[a];
      }
      byBlock.computeIfAbsent(block, key -> IntStream.builder()).add(i);
    }
    byBlock.forEach(
        (block, own) -> flowOf(block).ifPresent(flow -> move(flow, points, own.build())));
  }

  /** A point beyond the lattice moves as its edge does. */
  private void move(SplineField flow, double[][] points, IntStream which) {
    double[] position = new double[points.length];
    which.forEach(
        i -> {
          Arrays.setAll(position, a -> node(a, points[a][i]) * detail.tiling().spacing()[a]);
          double[] vector = flow.at(position);
          for (int a = 0; a < vector.length; a++) {
            points[a][i] += vector[a];
          }
        });
  }

  private double node(int axis, double position) {
    return Math.max(
        0, Math.min(detail.tiling().nodes()[axis] - 1, position / detail.tiling().spacing()[axis]));
  }

  private synchronized Optional<SplineField> flowOf(int block) {
    Optional<SplineField> flow =
        latest.computeIfAbsent(
            block,
            key ->
                Optional.ofNullable(
                    detail.flow(detail.tiling().blocks().region(block).grown(a -> 1), time)));
    if (latest.size() > BLOCKS_KEPT) {
      latest.remove(latest.keySet().iterator().next());
    }
    return flow;
  }
}
