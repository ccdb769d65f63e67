package org.diffeoj.transport;

import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.interpolation.Stencil;
import org.diffeoj.parallel.Parallel;

/** The flow of a stationary, periodic velocity. Lengths are in the grid's units. */
public final class Flow {
  /** The largest strain that the first, second-order step may have to resolve. */
  private static final double FIRST_STRAIN = 0.25;

  private static final int MAX_SQUARINGS = 12;

  private Flow() {}

  /** The displacement exp(time · v)(x) − x, by scaling and squaring with cubic splines. */
  public static float[][] displacement(Grid grid, float[][] velocity, double time) {
    double strain = Math.abs(time) * steepestSlope(grid, velocity);
    int squarings = 0;
    while (squarings < MAX_SQUARINGS && strain > FIRST_STRAIN * (1 << squarings)) {
      squarings++;
    }
    double step = time / (1 << squarings);
    float[][] u = grid.newVectorField();
    float[] further = grid.newField();
    Stencil stencil = new Stencil(grid);
    stencil.locate(step / 2, velocity);
    for (int a = 0; a < u.length; a++) {
      stencil.interpolate(velocity[a], u[a]);
      Fields.scale(step, u[a], u[a]);
    }
    for (int s = 0; s < squarings; s++) {
      stencil.locate(1, u);
      for (float[] component : u) {
        stencil.interpolate(component, further);
        Fields.add(1, further, component);
      }
    }
    return u;
  }

  /** The largest |∂v_c/∂x_a| between neighbouring nodes. */
  public static double steepestSlope(Grid grid, float[][] velocity) {
    double steepest = 0;
    for (int a = 0; a < velocity.length; a++) {
      int stride = grid.stride(a);
      for (float[] v : velocity) {
        double jump =
            Parallel.max(v.length - stride, 1, (from, to) -> largestJump(v, stride, from, to));
        steepest = Math.max(steepest, jump / grid.spacing(a));
      }
    }
    return steepest;
  }

  /** At a line's end the next entry starts another line, a neighbour too in a periodic field. */
  private static float largestJump(float[] v, int stride, int from, int to) {
    float largest = 0;
    for (int i = from; i < to; i++) {
      float jump = Math.abs(v[i + stride] - v[i]);
      if (jump > largest) {
        largest = jump;
      }
    }
    return largest;
  }
}
