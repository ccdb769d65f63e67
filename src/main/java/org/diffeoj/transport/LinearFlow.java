package org.diffeoj.transport;

import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.interpolation.Cell;
import org.diffeoj.parallel.Parallel;

/**
 * The flow of a velocity by scaling and squaring with linear interpolation: less exact than {@link
 * Flow} and several times faster, for use inside a solve. Displacements are in cells.
 *
 * <p>It owns the arrays that it returns, and each call may overwrite them.
 */
public final class LinearFlow {
  private final Grid grid;

  /** The last start's displacement, and room for the others, which take turns. */
  private final float[][][] buffers = new float[3][][];

  private float[][] current = {};
  private float[][] velocity = {};
  private double time;

  public LinearFlow(Grid grid) {
    this.grid = grid;
  }

  /** The displacement over a signed time in which the velocity along a path hardly changes. */
  public float[][] straight(float[][] v, double span) {
    current = buffer(1);
    for (int a = 0; a < v.length; a++) {
      Fields.scale(span / grid.spacing(a), v[a], current[a]);
    }
    return current;
  }

  /** The displacement over a short, signed time, by the midpoint rule. */
  public float[][] start(float[][] newVelocity, double newTime) {
    velocity = newVelocity;
    time = newTime;
    straight(velocity, time);
    return advance(0, 0.5f, buffer(0));
  }

  /** The last start with time reversed. It has the same second-order term, so it costs nothing. */
  public float[][] startReversed() {
    current = buffer(1);
    for (int a = 0; a < velocity.length; a++) {
      Fields.combine(1, buffers[0][a], -2 * time / grid.spacing(a), velocity[a], current[a]);
    }
    return current;
  }

  /** The displacement over twice the time of the last one. */
  public float[][] square() {
    return advance(1, 1, buffer(current == buffers[1] ? 2 : 1));
  }

  private float[][] buffer(int index) {
    if (buffers[index] == null) {
      buffers[index] = grid.newVectorField();
    }
    return buffers[index];
  }

  /** u ← keep · u(x) + u(x + reach · u(x)) */
  private float[][] advance(float keep, float reach, float[][] out) {
    float[][] u = current;
    Parallel.rows(
        grid.rows(),
        2 * grid.size(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            if (u.length == 2) {
              advance2d(u, keep, reach, row, out);
            } else {
              advance3d(u, keep, reach, row, out);
            }
          }
        });
    current = out;
    return out;
  }

  private void advance2d(float[][] u, float keep, float reach, int y, float[][] out) {
    Cell cell = new Cell(grid, 1);
    float[] ux = u[0];
    float[] uy = u[1];
    int nx = grid.size(0);
    for (int x = 0, i = y * nx; x < nx; x++, i++) {
      cell.moveTo(x + reach * ux[i], y + reach * uy[i]);
      out[0][i] = keep * ux[i] + cell.bilinear(ux, 0);
      out[1][i] = keep * uy[i] + cell.bilinear(uy, 0);
    }
  }

  private void advance3d(float[][] u, float keep, float reach, int row, float[][] out) {
    Cell cell = new Cell(grid, 1);
    float[] ux = u[0];
    float[] uy = u[1];
    float[] uz = u[2];
    int nx = grid.size(0);
    int y = row % grid.size(1);
    int z = row / grid.size(1);
    for (int x = 0, i = row * nx; x < nx; x++, i++) {
      cell.moveTo(x + reach * ux[i], y + reach * uy[i], z + reach * uz[i]);
      out[0][i] = keep * ux[i] + cell.trilinear(ux, 0);
      out[1][i] = keep * uy[i] + cell.trilinear(uy, 0);
      out[2][i] = keep * uz[i] + cell.trilinear(uz, 0);
    }
  }
}
