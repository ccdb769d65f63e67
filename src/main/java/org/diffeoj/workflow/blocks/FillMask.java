package org.diffeoj.workflow.blocks;

import java.io.Serializable;
import java.util.BitSet;
import org.diffeoj.engine.prepare.CanvasFill;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Region;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/**
 * Where an image is only the fill of its canvas, as its coarse copy shows. A block sees too little
 * to tell, and one that took the fill's edge for structure would squeeze the image along it.
 */
record FillMask(Geometry coarse, BitSet filled) implements Serializable {
  static FillMask of(Image coarse) {
    return new FillMask(coarse.geometry(), CanvasFill.find(coarse));
  }

  /** Marks it as no data, in a region of a finer grid. */
  void clear(Geometry fine, Region region, float[][] channels) {
    Affine toCoarse = fine.indexToWorld().then(coarse.indexToWorld().inverse());
    Grid grid = coarse.grid();
    int[][] nearest = new int[3][];
    for (int a = 0; a < nearest.length; a++) {
      nearest[a] = new int[region.size(a)];
      for (int i = 0; i < nearest[a].length && a < grid.dimensions(); i++) {
        long index = Math.round(toCoarse.get(a, a) * (region.min(a) + i) + toCoarse.shift(a));
        nearest[a][i] = grid.stride(a) * (int) Math.max(0, Math.min(grid.size(a) - 1, index));
      }
    }
    for (int row = 0; row < region.size(1) * region.size(2) && !filled.isEmpty(); row++) {
      int start = nearest[1][row % region.size(1)] + nearest[2][row / region.size(1)];
      for (int x = 0; x < region.size(0); x++) {
        for (int c = 0; c < channels.length && filled.get(start + nearest[0][x]); c++) {
          channels[c][row * region.size(0) + x] = Float.NaN;
        }
      }
    }
  }
}
