package org.diffeoj.imagej.roi;

import ij.gui.Roi;
import ij.plugin.filter.ThresholdToSelection;
import ij.process.ByteProcessor;
import ij.process.FloatPolygon;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The outlines of the regions in a plane of labels. */
public final class Tracing {
  private Tracing() {}

  /**
   * For each label but 0, its parts. A part is its outer ring and then its holes, along the pixels'
   * edges and scaled by these factors.
   */
  public static SortedMap<Long, List<List<FloatPolygon>>> of(
      long[] labels, int width, double scaleX, double scaleY) {
    SortedMap<Long, Rectangle> boxes = new TreeMap<>();
    for (int i = 0; i < labels.length; i++) {
      int x = i % width;
      if (labels[i] != 0
          && (x == 0
              || x == width - 1
              || labels[i - 1] != labels[i]
              || labels[i + 1] != labels[i])) {
        boxes.merge(labels[i], new Rectangle(x, i / width, 1, 1), Rectangle::union);
      }
    }
    SortedMap<Long, List<List<FloatPolygon>>> outlines = new TreeMap<>();
    boxes.forEach(
        (label, box) -> {
          ByteProcessor mask = new ByteProcessor(box.width, box.height);
          for (int i = 0; i < mask.getPixelCount(); i++) {
            mask.set(
                i,
                labels[(box.y + i / box.width) * width + box.x + i % box.width] == label ? 255 : 0);
          }
          mask.setThreshold(255, 255, ImageProcessor.NO_LUT_UPDATE);
          List<FloatPolygon> rings = Outlines.rings(new ThresholdToSelection().convert(mask));
          outlines.put(label, parts(rings));
          for (FloatPolygon ring : rings) {
            for (int p = 0; p < ring.npoints; p++) {
              ring.xpoints[p] = (float) ((ring.xpoints[p] + box.x) * scaleX);
              ring.ypoints[p] = (float) ((ring.ypoints[p] + box.y) * scaleY);
            }
          }
        });
    return outlines;
  }

  public static Roi roi(List<List<FloatPolygon>> parts, String name) {
    Roi roi = Outlines.area(parts.stream().flatMap(List::stream).toList());
    roi.setName(name);
    return roi;
  }

  /**
   * A ring within an odd number of others is a hole in the innermost. Rings may share corners, but
   * no edge.
   */
  private static List<List<FloatPolygon>> parts(List<FloatPolygon> rings) {
    List<int[]> around =
        rings.stream()
            .map(
                ring ->
                    IntStream.range(0, rings.size())
                        .filter(
                            r ->
                                !rings.get(r).equals(ring)
                                    && rings
                                        .get(r)
                                        .contains(
                                            (ring.xpoints[0] + ring.xpoints[1]) / 2,
                                            (ring.ypoints[0] + ring.ypoints[1]) / 2))
                        .toArray())
            .toList();
    SortedMap<Integer, List<FloatPolygon>> parts = new TreeMap<>();
    for (int r = 0; r < rings.size(); r++) {
      int depth = around.get(r).length;
      int outer =
          depth % 2 == 0
              ? r
              : IntStream.of(around.get(r))
                  .filter(other -> around.get(other).length == depth - 1)
                  .findFirst()
                  .orElse(r);
      List<FloatPolygon> part = parts.computeIfAbsent(outer, key -> new ArrayList<>());
      part.add(outer == r ? 0 : part.size(), rings.get(r));
    }
    return List.copyOf(parts.values());
  }
}
