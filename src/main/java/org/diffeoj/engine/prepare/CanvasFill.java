package org.diffeoj.engine.prepare;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.parallel.Parallel;

/**
 * Recognises the fill that rotating an image or enlarging its canvas leaves, and marks it as no
 * data. Its hard edge would otherwise outweigh everything that the image shows.
 *
 * <p>Fill is a constant value beyond a long, straight side of a slice's content. The dark
 * background around a specimen is not fill, and neither is that around a flat shape, whose outline
 * is all that it has.
 */
final class CanvasFill {
  /** A side must be this share of the slice's longer edge, and this many pixels. */
  private static final double MIN_SIDE_SHARE = 0.25;

  private static final int MIN_SIDE = 24;

  /** Pixels this close to a side may be mixed with the fill. */
  private static final double FRINGE = 1.5;

  private static final int PROBED_SLICES = 15;
  private static final int PROBES = 32;
  private static final int MIN_VALUES = 3;

  private final float[] values;
  private final int start;
  private final int width;
  private final int height;
  private final float fill;
  private final List<Side> sides = new ArrayList<>();

  private record Point(int x, int y) {}

  private record Side(Point from, Point to) {}

  private CanvasFill(float[] values, int start, int width, int height) {
    this.values = values;
    this.start = start;
    this.width = width;
    this.height = height;
    fill = fillValue();
  }

  /** Works in place. */
  static Raster removed(Raster image) {
    int depth = image.grid().size(2);
    int probed = Math.min(depth, PROBED_SLICES);
    Map<Integer, CanvasFill> examined = new HashMap<>();
    // In a volume, a few slices of a specimen may well have a straight side by chance.
    int withSides = 0;
    for (int p = 0; p < probed; p++) {
      int z = (2 * p + 1) * depth / (2 * probed);
      CanvasFill slice = slice(image, z);
      examined.put(z, slice);
      withSides += slice.sides.isEmpty() ? 0 : 1;
    }
    if (2 * withSides <= probed) {
      return image;
    }
    Parallel.tasks(
        depth,
        z -> {
          CanvasFill slice = Objects.requireNonNullElseGet(examined.get(z), () -> slice(image, z));
          slice.sides.forEach(slice::clearBeyond);
        });
    return new Raster(image.lattice(), image.values(), true);
  }

  private static CanvasFill slice(Raster image, int z) {
    int width = image.grid().size(0);
    int height = image.grid().size(1);
    return new CanvasFill(image.values(), z * width * height, width, height).findSides();
  }

  /** The value that two neighbouring corners share, or NaN. */
  private float fillValue() {
    float[] corners = {at(0, 0), at(width - 1, 0), at(width - 1, height - 1), at(0, height - 1)};
    for (int c = 0; c < corners.length; c++) {
      if (corners[c] == corners[(c + 1) % corners.length]) {
        return corners[c];
      }
    }
    return Float.NaN;
  }

  private CanvasFill findSides() {
    List<Point> hull = Float.isNaN(fill) ? List.of() : hull();
    for (int i = 0; i < hull.size(); i++) {
      Point from = hull.get(i);
      Point to = hull.get((i + 1) % hull.size());
      if (isSideOfCanvas(from, to) && !isFlat(hull)) {
        sides.add(new Side(from, to));
      }
    }
    return this;
  }

  /** The content's convex hull, down its right side and up its left, by Andrew's monotone chain. */
  private List<Point> hull() {
    List<Point> right = new ArrayList<>();
    List<Point> left = new ArrayList<>();
    for (int y = 0; y < height; y++) {
      extend(right, lastContent(y), y);
      extend(left, firstContent(height - 1 - y), height - 1 - y);
    }
    right.addAll(left);
    return right;
  }

  private void extend(List<Point> chain, int x, int y) {
    if (x < 0 || x == width) {
      return;
    }
    while (chain.size() > 1
        && depth(chain.get(chain.size() - 2), chain.get(chain.size() - 1), x, y) <= 0) {
      chain.remove(chain.size() - 1);
    }
    chain.add(new Point(x, y));
  }

  private int firstContent(int y) {
    int x = 0;
    while (x < width && at(x, y) == fill) {
      x++;
    }
    return x;
  }

  private int lastContent(int y) {
    int x = width - 1;
    while (x >= 0 && at(x, y) == fill) {
      x--;
    }
    return x;
  }

  private boolean isSideOfCanvas(Point from, Point to) {
    double length = Math.hypot(to.x - from.x, to.y - from.y);
    boolean onFrame =
        (from.x == to.x && (from.x == 0 || from.x == width - 1))
            || (from.y == to.y && (from.y == 0 || from.y == height - 1));
    if (onFrame || length < Math.max(MIN_SIDE, MIN_SIDE_SHARE * Math.max(width, height))) {
      return false;
    }
    int filled = 0;
    for (int p = 0; p < PROBES; p++) {
      double along = (p + 0.5) / PROBES;
      double inward = FRINGE / length;
      long x = Math.round(from.x + along * (to.x - from.x) - inward * (to.y - from.y));
      long y = Math.round(from.y + along * (to.y - from.y) + inward * (to.x - from.x));
      boolean outside = x < 0 || y < 0 || x >= width || y >= height;
      filled += outside || at((int) x, (int) y) == fill ? 1 : 0;
    }
    return filled <= 1;
  }

  /** Probes the inner half of the content, along the hull's diagonals. */
  private boolean isFlat(List<Point> hull) {
    Set<Float> seen = new HashSet<>();
    for (int i = 0; i < hull.size() && seen.size() < MIN_VALUES; i++) {
      Point from = hull.get(i);
      Point to = hull.get((i + hull.size() / 2) % hull.size());
      for (int p = PROBES / 4; p < 3 * PROBES / 4; p++) {
        seen.add(at(from.x + (to.x - from.x) * p / PROBES, from.y + (to.y - from.y) * p / PROBES));
      }
    }
    return seen.size() < MIN_VALUES;
  }

  private void clearBeyond(Side side) {
    Point from = side.from;
    Point to = side.to;
    double fringe = FRINGE * Math.hypot(to.x - from.x, to.y - from.y);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        if (depth(from, to, x, y) < fringe) {
          values[start + y * width + x] = Float.NaN;
        }
      }
    }
  }

  /** How far (x, y) lies inside the side, times the side's length. */
  private static double depth(Point from, Point to, int x, int y) {
    return (double) (to.x - from.x) * (y - from.y) - (double) (to.y - from.y) * (x - from.x);
  }

  private float at(int x, int y) {
    return values[start + y * width + x];
  }
}
