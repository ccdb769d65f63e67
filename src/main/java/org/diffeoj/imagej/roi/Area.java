package org.diffeoj.imagej.roi;

import ij.gui.Roi;
import ij.process.ImageProcessor;
import java.awt.Point;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.Set;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/** The pixels of an image that a ROI covers. One without a slice covers all slices. */
public final class Area {
  private final Rectangle whole;
  private final Rectangle bounds;
  private final @Nullable ImageProcessor mask;
  private final @Nullable Set<Point> path;
  private final int firstPlane;
  private final int lastPlane;

  public Area(Roi roi, Geometry image) {
    int[] size = image.size();
    if (roi.isArea()) {
      whole = roi.getBounds();
      mask = roi.getMask();
      path = null;
    } else {
      whole = new Rectangle(0, 0, -1, -1);
      mask = null;
      path = Set.copyOf(Arrays.asList(roi.getContainedPoints()));
      path.forEach(point -> whole.add(new Rectangle(point.x, point.y, 1, 1)));
    }
    bounds = whole.intersection(new Rectangle(size[0], size[1]));
    int slice = size.length == 3 ? roi.getZPosition() : 1;
    firstPlane = Math.max(0, slice - 1);
    lastPlane = size.length == 2 ? 0 : (slice > 0 ? Math.min(slice, size[2]) : size[2]) - 1;
  }

  /** Clipped to the image. */
  public Rectangle bounds() {
    return bounds;
  }

  int firstPlane() {
    return firstPlane;
  }

  int lastPlane() {
    return lastPlane;
  }

  public boolean reaches(int z) {
    return z >= firstPlane && z <= lastPlane;
  }

  public boolean contains(int x, int y, int z) {
    return reaches(z)
        && bounds.contains(x, y)
        && (mask == null || mask.getPixel(x - whole.x, y - whole.y) != 0)
        && (path == null || path.contains(new Point(x, y)));
  }
}
