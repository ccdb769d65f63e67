package org.diffeoj.view;

import java.util.Arrays;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Region;
import org.diffeoj.map.Affine;
import org.diffeoj.transform.Geometry;

/**
 * The part of one of the reference's slices that a window shows. Pixels appear in their true shape.
 *
 * @param x the pixel in the middle of the window, with {@code y}
 * @param zoom the dots of the screen across one pixel
 */
public record Viewport(
    Geometry image, int width, int height, double x, double y, int z, double zoom) {
  private static final double CLOSEST = 32;

  /** Shows all of the middle slice. */
  public static Viewport of(Geometry image, int width, int height) {
    Grid grid = image.grid();
    return new Viewport(
        image,
        width,
        height,
        (grid.size(0) - 1) / 2.0,
        (grid.size(1) - 1) / 2.0,
        grid.size(2) / 2,
        grid.spacing(0) * Math.min(width / grid.length(0), height / grid.length(1)));
  }

  public Viewport whole() {
    return of(image, width, height).atSlice(z);
  }

  /** Keeps the share of the image that is seen. */
  public Viewport resized(int newWidth, int newHeight) {
    return new Viewport(
        image,
        newWidth,
        newHeight,
        x,
        y,
        z,
        zoom * of(image, newWidth, newHeight).zoom / whole().zoom);
  }

  public Viewport atSlice(int slice) {
    return new Viewport(
        image, width, height, x, y, Math.max(0, Math.min(image.grid().size(2) - 1, slice)), zoom);
  }

  /** With a pixel under a dot of the window, as far as the image stays in view. */
  public Viewport placing(double[] pixel, double left, double top, double newZoom) {
    double limited = Math.max(whole().zoom / 2, Math.min(Math.max(CLOSEST, whole().zoom), newZoom));
    return new Viewport(
        image,
        width,
        height,
        Math.max(0, Math.min(image.grid().size(0), pixel[0] - (left - width / 2.0) / limited)),
        Math.max(
            0,
            Math.min(image.grid().size(1), pixel[1] - (top - height / 2.0) / limited / aspect())),
        z,
        limited);
  }

  /** The reference's pixel at a place in the window. */
  public double[] pixelAt(double left, double top) {
    return Arrays.copyOf(
        new double[] {
          x + (left - width / 2.0) / zoom, y + (top - height / 2.0) / zoom / aspect(), z
        },
        image.dimensions());
  }

  public double left(double[] pixel) {
    return width / 2.0 + (pixel[0] - x) * zoom;
  }

  public double top(double[] pixel) {
    return height / 2.0 + (pixel[1] - y) * zoom * aspect();
  }

  /** The dots of the window that show the image. */
  public Region dots() {
    double[] first = {-0.5, -0.5};
    double[] last = {image.grid().size(0) - 0.5, image.grid().size(1) - 0.5};
    int left = (int) Math.ceil(left(first));
    int top = (int) Math.ceil(top(first));
    return new Region(
            new int[] {left, top},
            new int[] {Math.max(1, (int) left(last) - left), Math.max(1, (int) top(last) - top)})
        .within(width, height);
  }

  /** From {@link #dots}, counted from their corner, to the reference's pixels. */
  Affine dotsToPixels() {
    return Affine.diagonal(
        Arrays.copyOf(new double[] {1 / zoom, 1 / zoom / aspect(), 1}, image.dimensions()),
        pixelAt(dots().min(0) + 0.5, dots().min(1) + 0.5));
  }

  private double aspect() {
    return image.grid().spacing(1) / image.grid().spacing(0);
  }
}
