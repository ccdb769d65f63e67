package org.diffeoj.grid;

import java.util.Arrays;

/**
 * A regular grid in two or three dimensions. A field on it is a flat {@code float[]} with x running
 * fastest; a vector field is one such array per component.
 *
 * <p>A 2D grid answers for a third axis too, with one cell, so that loops can serve both.
 */
public final class Grid {
  private final int[] size;
  private final double[] spacing;
  private final int points;

  public Grid(int[] size, double[] spacing) {
    if (size.length < 2 || size.length > 3 || spacing.length != size.length) {
      throw new IllegalArgumentException("Not a 2D or 3D grid: " + Arrays.toString(size));
    }
    this.size = size.clone();
    this.spacing = spacing.clone();
    this.points = Math.multiplyExact(Math.multiplyExact(size(0), size(1)), size(2));
  }

  /** A grid of unit cells. */
  public static Grid of(int... size) {
    double[] spacing = new double[size.length];
    Arrays.fill(spacing, 1);
    return new Grid(size, spacing);
  }

  /** The paper's domain: every axis is 2π long, so wave numbers are integers. */
  public static Grid twoPi(int... size) {
    double[] spacing = new double[size.length];
    for (int a = 0; a < size.length; a++) {
      spacing[a] = 2 * Math.PI / size[a];
    }
    return new Grid(size, spacing);
  }

  /** The same domain, divided into another number of cells. */
  public Grid withSize(int... cells) {
    double[] newSpacing = new double[cells.length];
    for (int a = 0; a < cells.length; a++) {
      newSpacing[a] = length(a) / cells[a];
    }
    return new Grid(cells, newSpacing);
  }

  /** The same domain, with one axis divided into another number of cells. */
  public Grid withAxis(int axis, int cells) {
    int[] newSize = size();
    newSize[axis] = cells;
    return withSize(newSize);
  }

  /** The same domain with half as many cells along each axis, rounded up. */
  public Grid halved() {
    int[] half = size();
    for (int a = 0; a < half.length; a++) {
      half[a] = (half[a] + 1) / 2;
    }
    return withSize(half);
  }

  public int dimensions() {
    return size.length;
  }

  public int[] size() {
    return size.clone();
  }

  public int size(int axis) {
    return axis < size.length ? size[axis] : 1;
  }

  public double spacing(int axis) {
    return axis < size.length ? spacing[axis] : 1;
  }

  public double length(int axis) {
    return size(axis) * spacing(axis);
  }

  public int points() {
    return points;
  }

  /** The number of lines along x. */
  public int rows() {
    return size(1) * size(2);
  }

  /** The distance in a field between neighbours along an axis. */
  public int stride(int axis) {
    return axis == 0 ? 1 : axis == 1 ? size[0] : size[0] * size[1];
  }

  public boolean hasSize(Grid other) {
    return Arrays.equals(size, other.size);
  }

  public float[] newField() {
    return new float[points];
  }

  public float[][] newVectorField() {
    return newFields(size.length);
  }

  public float[][] newFields(int count) {
    return Fields.zeros(count, points);
  }

  @Override
  public String toString() {
    return size[0] + " x " + size[1] + (size.length == 3 ? " x " + size[2] : "");
  }
}
