package org.diffeoj.workflow.review;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/**
 * The part of one slice that a window shows. Pixels are the reference's, and appear in their true
 * shape.
 *
 * @param bounds the pixels that can be looked at, which may reach beyond the reference
 * @param across the axis that points out of the screen
 * @param centre the pixel in the middle of the window
 * @param zoom the dots of the screen along the width of one pixel
 */
public record Viewport(
    Geometry image,
    Region bounds,
    int across,
    int width,
    int height,
    List<Double> centre,
    double zoom) {
  private static final double CLOSEST = 32;

  /** Shows all of the middle slice. */
  public static Viewport of(Geometry image, int width, int height) {
    Region all = Region.of(image.size());
    return new Viewport(
            image, all, 2, width, height, List.of(0.0, 0.0, (double) (all.size(2) >> 1)), 1)
        .whole();
  }

  /** With room for all of a template that lies so. */
  public Viewport holding(DeformationMap map) {
    Affine toPixels =
        map.template()
            .indexToWorld()
            .then(map.prealignment().inverse())
            .then(image.indexToWorld().inverse());
    int d = image.dimensions();
    double[] least = new double[d];
    double[] greatest = Arrays.stream(image.size()).mapToDouble(size -> size - 1).toArray();
    for (int corner = 0; corner < 1 << d; corner++) {
      int bits = corner;
      double[] at =
          toPixels.apply(
              IntStream.range(0, d)
                  .mapToDouble(a -> (bits >> a & 1) * (map.template().size()[a] - 1.0))
                  .toArray());
      Arrays.setAll(least, a -> Math.min(least[a], Math.rint(at[a])));
      Arrays.setAll(greatest, a -> Math.max(greatest[a], Math.rint(at[a])));
    }
    Region both =
        new Region(
            Arrays.stream(least).mapToInt(x -> (int) x).toArray(),
            IntStream.range(0, d).map(a -> (int) (greatest[a] - least[a]) + 1).toArray());
    return new Viewport(
        image,
        Arrays.equals(both.min(), bounds.min()) && Arrays.equals(both.size(), bounds.size())
            ? bounds
            : both,
        across,
        width,
        height,
        centre,
        zoom);
  }

  public Viewport whole() {
    return with(
        IntStream.range(0, 3)
            .mapToObj(a -> a == across ? centre.get(a) : bounds.min(a) + (bounds.size(a) - 1) / 2.0)
            .toList(),
        Math.min(
            width / (bounds.size(u()) * shape(u())), height / (bounds.size(v()) * shape(v()))));
  }

  /** Keeps the share of the image that is seen. */
  public Viewport resized(int newWidth, int newHeight) {
    if (newWidth == width && newHeight == height) {
      return this;
    }
    Viewport other = new Viewport(image, bounds, across, newWidth, newHeight, centre, zoom);
    return other.with(centre, zoom * other.whole().zoom / whole().zoom);
  }

  /** The same part on a screen with so many dots for each. */
  public Viewport finer(double factor) {
    return new Viewport(
        image,
        bounds,
        across,
        (int) Math.round(width * factor),
        (int) Math.round(height * factor),
        centre,
        zoom * factor);
  }

  /** Through the same middle, along another axis. */
  public Viewport along(int axis) {
    Viewport other = new Viewport(image, bounds, axis, width, height, centre, zoom);
    return other.atSlice((int) Math.round(centre.get(axis))).whole();
  }

  public int slice() {
    return centre.get(across).intValue();
  }

  public Viewport atSlice(int slice) {
    return with(
        IntStream.range(0, 3)
            .mapToObj(a -> a == across ? within(a, slice) : centre.get(a))
            .toList(),
        zoom);
  }

  /** With a pixel under a dot of the window, as far as the image stays in view. */
  public Viewport placing(double[] pixel, double left, double top, double newZoom) {
    double limited = Math.max(whole().zoom / 2, Math.min(Math.max(CLOSEST, whole().zoom), newZoom));
    return with(
        IntStream.range(0, 3)
            .mapToObj(
                a ->
                    a == across
                        ? centre.get(a)
                        : within(a, pixel[a] - offset(a, left, top) / limited / shape(a)))
            .toList(),
        limited);
  }

  public Viewport zoomed(double factor) {
    return with(centre, placing(pixelAt(0, 0), 0, 0, factor * zoom).zoom);
  }

  /** The reference's pixel at a place in the window. */
  public double[] pixelAt(double left, double top) {
    return IntStream.range(0, image.dimensions())
        .mapToDouble(
            a -> centre.get(a) + (a == across ? 0 : offset(a, left, top) / zoom / shape(a)))
        .toArray();
  }

  public double left(double[] pixel) {
    return width / 2.0 + (pixel[u()] - centre.get(u())) * zoom * shape(u());
  }

  public double top(double[] pixel) {
    return height / 2.0 + (pixel[v()] - centre.get(v())) * zoom * shape(v());
  }

  public boolean isInSlice(double[] pixel) {
    return pixel.length == 2 || Math.abs(pixel[across] - slice()) < 1;
  }

  /** The dots of the window that lie within the bounds. */
  public Region dots() {
    double[] first = IntStream.range(0, 3).mapToDouble(a -> bounds.min(a) - 0.5).toArray();
    double[] last = IntStream.range(0, 3).mapToDouble(a -> bounds.end(a) - 0.5).toArray();
    int left = (int) Math.ceil(left(first));
    int top = (int) Math.ceil(top(first));
    return new Region(
            new int[] {left, top},
            new int[] {Math.max(1, (int) left(last) - left), Math.max(1, (int) top(last) - top)})
        .within(width, height);
  }

  /** From {@link #dots}, counted from their corner, to the reference's pixels. */
  Affine dotsToPixels() {
    int d = image.dimensions();
    double[] matrix = new double[d * d];
    int[] axes = {u(), v(), across};
    for (int column = 0; column < d; column++) {
      matrix[d * axes[column] + column] = 1 / zoom / shape(axes[column]);
    }
    return Affine.of(matrix, pixelAt(dots().min(0) + 0.5, dots().min(1) + 0.5));
  }

  private Viewport with(List<Double> newCentre, double newZoom) {
    return new Viewport(image, bounds, across, width, height, newCentre, newZoom);
  }

  private double within(int axis, double place) {
    return Math.max(bounds.min(axis), Math.min(bounds.end(axis) - 1, place));
  }

  private double offset(int axis, double left, double top) {
    return axis == u() ? left - width / 2.0 : top - height / 2.0;
  }

  private int u() {
    return across == 0 ? 1 : 0;
  }

  private int v() {
    return across == 2 ? 1 : 2;
  }

  private double shape(int axis) {
    return image.spacing()[axis] / image.spacing()[0];
  }
}
