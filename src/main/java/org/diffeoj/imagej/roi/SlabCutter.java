package org.diffeoj.imagej.roi;

import ij.gui.Roi;
import ij.plugin.filter.ThresholdToSelection;
import ij.process.ByteProcessor;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.diffeoj.map.Warp;
import org.diffeoj.parallel.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * Carries an area ROI through a 3D transform. The area stands for a slab as thick as its slice, and
 * once bent that slab cuts several slices.
 */
final class SlabCutter {
  /** The distance in pixels between the positions that find the bent slab's bounding box. */
  private static final int PROBE_STEP = 4;

  private final Warp warp;
  private final Area area;
  private final int[] low = new int[3];
  private final int[] high = new int[3];

  SlabCutter(Warp warp, Roi roi) {
    this.warp = warp;
    area = new Area(roi, warp.input());
    Arrays.fill(low, Integer.MAX_VALUE);
    Arrays.fill(high, Integer.MIN_VALUE);
    Rectangle box = area.bounds();
    for (int z = area.firstPlane(); z <= area.lastPlane() + 1; z++) {
      for (int y = box.y; y < box.y + box.height + PROBE_STEP; y += PROBE_STEP) {
        for (int x = box.x; x < box.x + box.width + PROBE_STEP; x += PROBE_STEP) {
          include(warp.carry(x - 0.5, y - 0.5, z - 0.5));
        }
      }
    }
  }

  /** The outline in each slice of the output that has one, by slice number from 1. */
  SortedMap<Integer, Roi> cuts() {
    SortedMap<Integer, Roi> cuts = new TreeMap<>();
    for (int z = low[2]; z <= high[2] && low[0] <= high[0] && low[1] <= high[1]; z++) {
      Parallel.checkCancelled();
      Roi cut = cut(z);
      if (cut != null) {
        cuts.put(z + 1, cut);
      }
    }
    return cuts;
  }

  private void include(double[] position) {
    int[] size = warp.output().size();
    for (int a = 0; a < 3; a++) {
      low[a] = Math.max(0, Math.min(low[a], (int) Math.floor(position[a]) - 1));
      high[a] = Math.min(size[a] - 1, Math.max(high[a], (int) Math.ceil(position[a]) + 1));
    }
  }

  private @Nullable Roi cut(int z) {
    ByteProcessor mask = new ByteProcessor(high[0] - low[0] + 1, high[1] - low[1] + 1);
    for (int y = 0; y < mask.getHeight(); y++) {
      for (int x = 0; x < mask.getWidth(); x++) {
        double[] origin = warp.origin(low[0] + x, low[1] + y, z);
        if (area.contains(
            (int) Math.round(origin[0]),
            (int) Math.round(origin[1]),
            (int) Math.round(origin[2]))) {
          mask.set(x, y, 255);
        }
      }
    }
    mask.setThreshold(255, 255, ImageProcessor.NO_LUT_UPDATE);
    Roi cut = new ThresholdToSelection().convert(mask);
    if (cut != null) {
      cut.setLocation(cut.getBounds().x + low[0], cut.getBounds().y + low[1]);
    }
    return cut;
  }
}
