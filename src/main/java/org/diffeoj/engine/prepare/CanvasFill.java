package org.diffeoj.engine.prepare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Image;

/**
 * Recognises the fill that rotating an image or enlarging its canvas leaves, and marks it as no
 * data. Its hard edge would otherwise outweigh everything that the image shows.
 *
 * <p>Fill is a constant value beyond a long, straight side of a slice's content. The dark
 * background around a specimen is not fill, and neither is that around a flat shape, whose outline
 * is all that it has.
 */
public final class CanvasFill {

  /** Pixels this close to a side may be mixed with the fill. */
  private static final double FRINGE = 1.5;

  /** The places at which a side or a volume is examined. No side is shorter. */
  private static final int PROBES = 24;

  private final float[] values;
  private final int start;
  private final int width;
  private final int height;
  private final float fill;
  private final List<Point> hull;
  private final List<Side> sides = new ArrayList<>();

  private record Point(int x, int y) {}

  private record Side(Point from, Point to) {}

  private CanvasFill(float[] values, int start, int width, int height) {
    this.values = values;
    this.start = start;
    this.width = width;
    this.height = height;
    fill = fillValue();
    hull = Float.isNaN(fill) ? List.of() : hull();
    for (int i = 0; i < hull.size(); i++) {
      Side side = new Side(hull.get(i), hull.get((i + 1) % hull.size()));
      if (isSideOfCanvas(side.from, side.to) && !isFlat()) {
        sides.add(side);
      }
    }
  }

  /** The pixels that are fill in any channel, and those beside them. */
  public static BitSet find(Image image) {
    BitSet found = new BitSet();
    Grid grid = image.geometry().grid();
    for (int c = 0; c < image.channels().size(); c++) {
      float[] before = Pixels.toFloats(image, c);
      float[] after = removed(new Raster(Lattice.of(grid), before.clone(), true)).values();
      for (int i = 0; i < after.length; i++) {
        for (int a = 0;
            a < grid.dimensions() && Float.isNaN(after[i]) && !Float.isNaN(before[i]);
            a++) {
          int at = i / grid.stride(a) % grid.size(a);
          found.set(i);
          found.set(at > 0 ? i - grid.stride(a) : i);
          found.set(at < grid.size(a) - 1 ? i + grid.stride(a) : i);
        }
      }
    }
    return found;
  }

  /** Works in place. */
  static Raster removed(Raster image) {
    int depth = image.grid().size(2);
    int probed = Math.min(depth, PROBES / 2);
    List<CanvasFill> shown =
        IntStream.range(0, probed)
            .mapToObj(p -> slice(image, (2 * p + 1) * depth / (2 * probed)))
            .filter(slice -> !slice.isBlank())
            .toList();
    double largest = shown.stream().mapToDouble(CanvasFill::area).max().orElse(Double.NaN);
    boolean front = clearBlankEnd(image, 0, 1, largest);
    boolean back = clearBlankEnd(image, depth - 1, -1, largest);
    // In a volume, a few slices of a specimen may well have a straight side by chance.
    boolean sided =
        2 * shown.stream().filter(slice -> !slice.sides.isEmpty()).count() > shown.size();
    Parallel.tasks(
        sided ? depth : 0,
        z -> {
          CanvasFill slice = depth == 1 ? shown.get(0) : slice(image, z);
          slice.sides.forEach(slice::clearBeyond);
        });
    return new Raster(image.lattice(), image.values(), image.gaps() || front || back || sided);
  }

  /** Blank slices are fill if the specimen does not taper off before them, but is cut. */
  private static boolean clearBlankEnd(Raster image, int end, int step, double largest) {
    int z = end;
    while (largest > 0 && slice(image, z).isBlank()) {
      z += step;
    }
    if (z == end || slice(image, z).area() < largest / 2 || slice(image, z).isFlat()) {
      return false;
    }
    int plane = image.grid().stride(2);
    Arrays.fill(
        image.values(),
        (step > 0 ? 0 : z + 1) * plane,
        (step > 0 ? z : end + 1) * plane,
        Float.NaN);
    return true;
  }

  private static CanvasFill slice(Raster image, int z) {
    int width = image.grid().size(0);
    int height = image.grid().size(1);
    return new CanvasFill(image.values(), z * width * height, width, height);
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

  private boolean isBlank() {
    return !Float.isNaN(fill) && hull.isEmpty();
  }

  /** That of the content's hull. */
  private double area() {
    double twice = 0;
    for (int i = 2; i < hull.size(); i++) {
      twice += depth(hull.get(0), hull.get(i - 1), hull.get(i).x, hull.get(i).y);
    }
    return Float.isNaN(fill) ? width * height : twice / 2;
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
    if (onFrame || length < Math.max(PROBES, Tuning.CANVAS_SIDE * Math.max(width, height))) {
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
  private boolean isFlat() {
    Set<Float> seen = new HashSet<>();
    for (int i = 0; i < hull.size() && seen.size() <= 2; i++) {
      Point from = hull.get(i);
      Point to = hull.get((i + hull.size() / 2) % hull.size());
      for (int p = PROBES / 4; p < 3 * PROBES / 4; p++) {
        seen.add(at(from.x + (to.x - from.x) * p / PROBES, from.y + (to.y - from.y) * p / PROBES));
      }
    }
    return !hull.isEmpty() && seen.size() <= 2;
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
