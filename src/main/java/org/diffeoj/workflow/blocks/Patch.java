package org.diffeoj.workflow.blocks;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Detail;
import org.diffeoj.map.field.Tiling;

/**
 * One block's share in the velocity of a {@link Detail}.
 *
 * @param bytes as the detail holds them
 * @param reach no component is greater, in nodes
 */
record Patch(byte[] bytes, double reach) implements Serializable {
  /** From the velocity at the patch's nodes, whose slope is limited in place. */
  static Patch of(float[][] velocity, Tiling tiling, int number) {
    Grid grid = tiling.patch();
    SlopeLimit.apply(grid, velocity);
    int[] index = tiling.blocks().index(number);
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * velocity.length * grid.points());
    for (int i = 0; i < grid.points(); i++) {
      double weight = 1;
      for (int a = 0; a < index.length; a++) {
        weight *= tiling.weight(index, a, i / grid.stride(a) % grid.size(a));
      }
      for (int c = 0; c < velocity.length; c++) {
        bytes.putFloat(Float.BYTES * (c * grid.points() + i), (float) (weight * velocity[c][i]));
      }
    }
    double reach =
        IntStream.range(0, velocity.length)
            .mapToDouble(a -> Fields.maxAbs(new float[][] {velocity[a]}) / tiling.spacing()[a])
            .max()
            .orElseThrow();
    return new Patch(bytes.array(), reach);
  }

  /**
   * Saves a map with one more level, made of the patches of these blocks.
   *
   * @param reach the greatest of theirs
   */
  static void addLevel(
      DeformationMap map,
      Tiling tiling,
      int[] blocks,
      double reach,
      IntFunction<Patch> patches,
      Path file) {
    if (!Files.exists(file)) {
      Detail detail =
          new Detail(
              tiling, reach, blocks, place -> ByteBuffer.wrap(patches.apply(blocks[place]).bytes));
      map.withDetails(Stream.concat(map.details().stream(), Stream.of(detail)).toList()).save(file);
    }
  }
}
