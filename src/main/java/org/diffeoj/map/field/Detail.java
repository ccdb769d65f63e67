package org.diffeoj.map.field;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Region;
import org.diffeoj.transport.Flow;
import org.jspecify.annotations.Nullable;

/**
 * One level of a large transform: a velocity that is the sum of its blocks' weighted patches.
 * However the blocks disagree, the sum is smooth, so its flow cannot fold.
 *
 * @param reach no component of the velocity is greater, in nodes
 * @param stored the numbers of the blocks that have a patch, in order
 * @param patches the big-endian floats of the patch at a place in {@code stored}, one component
 *     after the other
 */
public record Detail(Tiling tiling, double reach, int[] stored, IntFunction<ByteBuffer> patches) {
  /** The nodes over which a periodic spline forgets what lies across its seam. */
  private static final int MARGIN = 5;

  /** exp(time · v)(x) − x, valid within a region of nodes; none if nothing moves there. */
  @Nullable SplineField flow(Region wanted, double time) {
    Region region = wanted.grown(a -> MARGIN + (int) Math.ceil(reach));
    Region inside = region.within(tiling.nodes());
    int[] places =
        tiling
            .blocks()
            .touching(inside.grown(a -> tiling.ramp()))
            .map(block -> Arrays.binarySearch(stored, block))
            .filter(place -> place >= 0)
            .toArray();
    if (places.length == 0) {
      return null;
    }
    float[][] sum = new float[region.size().length][(int) inside.points()];
    for (int place : places) {
      add(place, inside, sum);
    }
    Grid grid = new Grid(region.size(), tiling.spacing());
    float[][] velocity = grid.newVectorField();
    for (int c = 0; c < sum.length; c++) {
      extend(sum[c], inside, region, velocity[c]);
    }
    double[] first =
        IntStream.range(0, sum.length).mapToDouble(a -> region.min(a) * grid.spacing(a)).toArray();
    return new SplineField(
        new Velocity(grid, first, velocity), Flow.displacement(grid, velocity, time));
  }

  private void add(int place, Region region, float[][] sum) {
    int[] block = tiling.blocks().index(stored[place]);
    Region patch =
        new Region(
            IntStream.range(0, block.length).map(a -> tiling.first(block, a)).toArray(),
            tiling.patch().size());
    Region shared = patch.intersection(region);
    FloatBuffer values = patches.apply(place).asFloatBuffer();
    for (int c = 0; c < sum.length; c++) {
      for (int z = shared.min(2); z < shared.end(2); z++) {
        for (int y = shared.min(1); y < shared.end(1); y++) {
          int from = c * (int) patch.points() + patch.indexOf(shared.min(0), y, z);
          int to = region.indexOf(shared.min(0), y, z);
          for (int x = 0; x < shared.size(0); x++) {
            sum[c][to + x] += values.get(from + x);
          }
        }
      }
    }
  }

  /** Beyond the lattice, the velocity is that at its edge. */
  private static void extend(float[] values, Region inside, Region region, float[] out) {
    for (int z = region.min(2), i = 0; z < region.end(2); z++) {
      for (int y = region.min(1); y < region.end(1); y++) {
        int row = inside.indexOf(0, nearest(inside, 1, y), nearest(inside, 2, z));
        for (int x = region.min(0); x < region.end(0); x++) {
          out[i++] = values[row + nearest(inside, 0, x)];
        }
      }
    }
  }

  private static int nearest(Region region, int axis, int node) {
    return Math.max(region.min(axis), Math.min(region.end(axis) - 1, node));
  }
}
