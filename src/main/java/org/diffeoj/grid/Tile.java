package org.diffeoj.grid;

import java.util.Arrays;
import org.diffeoj.kernel.Kernels;

/**
 * Two sets of rows for {@link Lines}. Each thread keeps one, since for a small field it takes
 * longer to make than to use. What the rows hold is undefined.
 */
public final class Tile {
  private static final ThreadLocal<Tile> OF_THREAD = ThreadLocal.withInitial(Tile::new);

  private float[][] first = {};
  private float[][] second = {};

  private Tile() {}

  /** With at least so many rows in each set, for so many lines. */
  public static Tile ofThread(int firstRows, int secondRows, int width) {
    Tile tile = OF_THREAD.get();
    tile.first = enlarged(tile.first, firstRows, width);
    tile.second = enlarged(tile.second, secondRows, width);
    return tile;
  }

  public float[][] first() {
    return first;
  }

  public float[][] second() {
    return second;
  }

  private static float[][] enlarged(float[][] rows, int count, int width) {
    float[][] all = rows.length < count ? Arrays.copyOf(rows, count) : rows;
    for (int k = 0; k < count; k++) {
      if (all[k] == null || all[k].length < width + Kernels.LANES) {
        all[k] = Kernels.newRow(width);
      }
    }
    return all;
  }
}
