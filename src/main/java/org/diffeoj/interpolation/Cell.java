package org.diffeoj.interpolation;

import org.diffeoj.grid.Grid;

/**
 * The cell of a periodic grid that holds a point, for linear interpolation. One instance is moved
 * from point to point; inlined into a loop, it lives in registers.
 */
public final class Cell {
  private final int nx;
  private final int ny;
  private final int nz;
  private final int width;
  private int corner;
  private int toX;
  private int toY;
  private int toZ;
  private float x;
  private float y;
  private float z;

  /** For fields that store {@code width} numbers per node. */
  public Cell(Grid grid, int width) {
    nx = grid.size(0);
    ny = grid.size(1);
    nz = grid.size(2);
    this.width = width;
  }

  /** Moves to a point in 2D, given in cells. */
  public void moveTo(float px, float py) {
    int i = floor(px);
    int j = floor(py);
    x = px - i;
    y = py - j;
    i = wrap(i, nx);
    j = wrap(j, ny);
    corner = (j * nx + i) * width;
    toX = (i + 1 == nx ? -i : 1) * width;
    toY = (j + 1 == ny ? -j : 1) * nx * width;
  }

  /** Moves to a point in 3D, given in cells. */
  public void moveTo(float px, float py, float pz) {
    moveTo(px, py);
    int k = floor(pz);
    z = pz - k;
    k = wrap(k, nz);
    corner += k * ny * nx * width;
    toZ = (k + 1 == nz ? -k : 1) * ny * nx * width;
  }

  /** Interpolates one of a node's numbers in 2D. */
  public float bilinear(float[] field, int entry) {
    int i = corner + entry;
    return lerp(edge(field, i), edge(field, i + toY), y);
  }

  /** Interpolates one of a node's numbers in 3D. */
  public float trilinear(float[] field, int entry) {
    return lerp(bilinear(field, entry), bilinear(field, entry + toZ), z);
  }

  private float edge(float[] field, int i) {
    return lerp(field[i], field[i + toX], x);
  }

  private static float lerp(float a, float b, float t) {
    return a + t * (b - a);
  }

  private static int floor(float position) {
    int whole = (int) position;
    return position < whole ? whole - 1 : whole;
  }

  private static int wrap(int index, int n) {
    return index >= 0 && index < n ? index : Math.floorMod(index, n);
  }
}
