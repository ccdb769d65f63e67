package org.diffeoj.solver.pointwise;

import org.diffeoj.grid.Grid;

/**
 * How an image's pixels sit in the velocity's grid. Along each axis a node's cell holds {@code
 * ratio} pixels, and the image starts {@code offset} pixels into the domain.
 */
public record Nesting(Grid nodes, Grid pixels, int[] ratio, int[] offset) {
  /** Pixels that are the nodes themselves. */
  public static Nesting same(Grid grid) {
    return new Nesting(grid, grid, new int[] {1, 1, 1}, new int[3]);
  }

  /** A pixel's position among the nodes, in cells. */
  public double position(int axis, double pixel) {
    return (pixel + offset[axis] + 0.5) / ratio[axis] - 0.5;
  }

  /** The node whose cell holds a pixel. */
  int node(int axis, int pixel) {
    return (pixel + offset[axis]) / ratio[axis];
  }

  /** The first pixel in a node's cell or after it, at most the image's size. */
  int firstPixel(int axis, int node) {
    return Math.max(0, Math.min(pixels.size(axis), node * ratio[axis] - offset[axis]));
  }

  public int pixelsPerNode() {
    return ratio[0] * ratio[1] * ratio[2];
  }

  /** The number of pixels that the whole domain would hold. */
  public double domainPixels() {
    return (double) nodes.points() * pixelsPerNode();
  }
}
