package org.diffeoj.engine.similarity;

import java.util.Arrays;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.diffeoj.space.Affine;

/**
 * The reference in blocks, some of which can be hidden from a fit, so that it can be scored on
 * them. One block in four is hidden, and no two of those share a side.
 */
public record Holdout(Lattice blocks) {
  /** The share of the pixels that a fit sees. It needs as much less of β. */
  public static final double SEEN = 0.75;

  /** With blocks that suit a fit on this level. */
  public static Holdout on(Level level, ImagePair images, Affine alignment) {
    double side = Overlay.cell(images, ImagePair.scale(alignment), Tuning.HOLDOUT_BLOCKS);
    Grid pixels = level.pixels().grid();
    int[] counts = pixels.size();
    Arrays.setAll(
        counts,
        a ->
            (int)
                Math.ceil(
                    counts[a]
                        / Math.max(
                            Tuning.in(counts.length).holdoutPixels(), side / pixels.spacing(a))));
    return new Holdout(level.pixels().withSize(counts));
  }

  /** A copy without data in the hidden blocks. */
  public Raster hiddenFrom(Raster image) {
    float[] values = image.values().clone();
    int[] numbers = numbers(image.lattice());
    boolean[] hidden = hidden();
    for (int i = 0; i < values.length; i++) {
      values[i] = hidden[numbers[i]] ? Float.NaN : values[i];
    }
    return new Raster(image.lattice(), values, true);
  }

  /** By each block's number. */
  boolean[] hidden() {
    Grid grid = blocks.grid();
    boolean[] hidden = new boolean[grid.points()];
    for (int b = 0; b < hidden.length; b++) {
      int z = b / grid.stride(2);
      hidden[b] = (b % grid.size(0) + z) % 2 == 0 && (b / grid.size(0) % grid.size(1) + z) % 2 == 0;
    }
    return hidden;
  }

  /** For each point, the number of the nearest block. */
  int[] numbers(Lattice lattice) {
    Grid grid = lattice.grid();
    Affine toBlocks = lattice.toPosition().then(blocks.toPosition().inverse());
    int[][] along = new int[3][];
    for (int a = 0; a < along.length; a++) {
      along[a] = new int[grid.size(a)];
      for (int i = 0; i < along[a].length; i++) {
        double block = Math.rint(toBlocks.get(a, a) * i + toBlocks.shift(a));
        along[a][i] =
            blocks.grid().stride(a) * (int) Math.max(0, Math.min(blocks.grid().size(a) - 1, block));
      }
    }
    int[] numbers = new int[grid.points()];
    for (int row = 0, i = 0; row < grid.rows(); row++) {
      int first = along[1][row % grid.size(1)] + along[2][row / grid.size(1)];
      for (int x : along[0]) {
        numbers[i++] = first + x;
      }
    }
    return numbers;
  }
}
