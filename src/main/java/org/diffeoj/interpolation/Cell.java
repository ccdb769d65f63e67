package org.diffeoj.interpolation;

import org.diffeoj.grid.Grid;

/**
 * The cell of a periodic grid that holds a point, for linear interpolation. One instance is moved
 * from point to point.
 */
public final class Cell {
  private final int nx;
  private final int ny;
  private final int nz;
  private int corner;
  private int toX;
  private int toY;
  private int toZ;
  private float x;
  private float y;
  private float z;

  public Cell(Grid grid) {
    nx = grid.size(0);
    ny = grid.size(1);
    nz = grid.size(2);
  }

  /** Moves to a point in 2D, given in cells. */
  public void moveTo(float px, float py) {
    int i = floor(px);
    int j = floor(py);
    x = px - i;
    y = py - j;
    i = wrap(i, nx);
    j = wrap(j, ny);
    corner = j * nx + i;
    toX = i + 1 == nx ? -i : 1;
    toY = (j + 1 == ny ? -j : 1) * nx;
  }

  /** Moves to a point in 3D, given in cells. */
  public void moveTo(float px, float py, float pz) {
    moveTo(px, py);
    int k = floor(pz);
    z = pz - k;
    k = wrap(k, nz);
    corner += k * ny * nx;
    toZ = (k + 1 == nz ? -k : 1) * ny * nx;
  }

  /** Interpolates a field in 2D. */
  public float bilinear(float[] field) {
    return face(field, corner);
  }

  /** Interpolates a field in 3D. */
  public float trilinear(float[] field) {
    return lerp(face(field, corner), face(field, corner + toZ), z);
  }

  private float face(float[] field, int i) {
    return lerp(edge(field, i), edge(field, i + toY), y);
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
