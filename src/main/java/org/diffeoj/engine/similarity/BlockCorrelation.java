package org.diffeoj.engine.similarity;

import java.util.Arrays;
import java.util.BitSet;
import org.diffeoj.grid.Grid;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.parallel.Parallel;

/**
 * The correlation of each block of one vector field with another, at every shift within a window.
 */
final class BlockCorrelation {
  private final Grid grid;
  private final Grid blocks;
  private final Grid window;
  private final int width;
  private final float[][] fixedRows;
  private final float[][] moving;

  /** The rows that are not all zero. Around a specimen, most are. */
  private final BitSet fixedShows;

  private final BitSet movingShows;

  /** By block, and then by shift. */
  private final float[][] sums;

  private BlockCorrelation(Grid grid, Grid blocks, Grid window, float[][] fixed, float[][] moving) {
    this.grid = grid;
    this.blocks = blocks;
    this.window = window;
    this.moving = moving;
    width = fixed.length * grid.size(0);
    fixedShows = showing(fixed);
    movingShows = showing(moving);
    fixedRows = rows(fixed, fixedShows, 0);
    sums = new float[blocks.points()][window.points()];
  }

  /** The blocks divide the grid evenly. The window's middle is no shift. */
  static float[][] of(Grid grid, Grid blocks, Grid window, float[][] fixed, float[][] moving) {
    BlockCorrelation correlation = new BlockCorrelation(grid, blocks, window, fixed, moving);
    Parallel.tasks(window.size(0), correlation::correlateColumn);
    return correlation.sums;
  }

  /** All shifts that have one x. */
  private void correlateColumn(int column) {
    float[][] movingRows = rows(moving, movingShows, column - window.size(0) / 2);
    float[] products = Kernels.newRow(width);
    int[] starts = new int[blocks.size(0) + 1];
    Arrays.setAll(starts, b -> start(0, b));
    for (int band = 0; band < blocks.rows(); band++) {
      for (int line = 0; line < window.rows(); line++) {
        boolean any =
            multiplyBand(
                band,
                line % window.size(1) - window.size(1) / 2,
                line / window.size(1) - window.size(2) / 2,
                movingRows,
                products);
        if (any) {
          sumRun(products, starts, band * blocks.size(0), line * window.size(0) + column);
          Arrays.fill(products, 0);
        }
      }
    }
  }

  /** Returns whether it has added any product. */
  private boolean multiplyBand(int band, int dy, int dz, float[][] movingRows, float[] products) {
    int j = band % blocks.size(1);
    int k = band / blocks.size(1);
    int height = grid.size(1);
    int endY = Math.min(start(1, j + 1), height - dy);
    int endZ = Math.min(start(2, k + 1), grid.size(2) - dz);
    boolean any = false;
    for (int z = Math.max(start(2, k), -dz); z < endZ; z++) {
      for (int y = Math.max(start(1, j), -dy); y < endY; y++) {
        int row = z * height + y;
        int other = row + dz * height + dy;
        if (fixedShows.get(row) && movingShows.get(other)) {
          Kernels.active().addProduct(fixedRows[row], movingRows[other], products, width);
          any = true;
        }
      }
    }
    return any;
  }

  private void sumRun(float[] products, int[] starts, int firstBlock, int shift) {
    int length = grid.size(0);
    for (int b = 0; b < starts.length - 1; b++) {
      float sum = 0;
      for (int x = starts[b]; x < starts[b + 1]; x++) {
        float components = products[x];
        for (int i = x + length; i < width; i += length) {
          components += products[i];
        }
        sum += components;
      }
      sums[firstBlock + b][shift] = sum;
    }
  }

  private int start(int axis, int block) {
    return block * grid.size(axis) / blocks.size(axis);
  }

  private BitSet showing(float[][] field) {
    BitSet shows = new BitSet();
    for (float[] component : field) {
      for (int row = 0; row < grid.rows(); row++) {
        if (!shows.get(row) && showsRun(component, row * grid.size(0), (row + 1) * grid.size(0))) {
          shows.set(row);
        }
      }
    }
    return shows;
  }

  private static boolean showsRun(float[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      if (values[i] != 0) {
        return true;
      }
    }
    return false;
  }

  /** Each row with its components side by side, moved along x, so that one loop multiplies it. */
  private float[][] rows(float[][] field, BitSet shows, int dx) {
    int length = grid.size(0);
    float[][] rows = new float[grid.rows()][];
    for (int row = shows.nextSetBit(0); row >= 0; row = shows.nextSetBit(row + 1)) {
      rows[row] = Kernels.newRow(width);
      for (int c = 0; c < field.length; c++) {
        System.arraycopy(
            field[c],
            row * length + Math.max(0, dx),
            rows[row],
            c * length + Math.max(0, -dx),
            length - Math.abs(dx));
      }
    }
    return rows;
  }
}
