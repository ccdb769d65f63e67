package org.diffeoj.solver;

import static java.lang.Math.cos;
import static java.lang.Math.sin;

import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.tools.studies.Problem;

/** Small problems without symmetries, which could hide a wrong term. */
public final class Fixtures {
  private Fixtures() {}

  public static Problem lopsided(int dimensions) {
    return Problem.of(
        dimensions == 2 ? Grid.twoPi(32, 27) : Grid.twoPi(18, 16, 15),
        (x, y, z) -> 0.5 + 0.3 * cos(x + 0.4) * cos(y - z) + 0.2 * sin(y + 2),
        (x, y, z) -> 0.5 + 0.3 * sin(x - 0.3) * sin(y + 0.5) + 0.2 * cos(x + z + 1),
        (x, y, z) -> 0.05 + 0.2 * sin(x + 0.7) * cos(y) + 0.1 * cos(z - y),
        (x, y, z) -> 0.2 * cos(x - z) * sin(y + 0.2) + 0.15 * sin(x),
        (x, y, z) -> 0.2 * sin(z + 1) * cos(x) + 0.1 * sin(y));
  }

  /** A smooth direction with a mean, a curl and a divergence. */
  public static float[][] direction(Grid grid) {
    return Problem.vector(
        grid,
        (x, y, z) -> 0.2 + sin(x + 0.2) * cos(y + z) + 0.5 * cos(y),
        (x, y, z) -> -0.1 + 0.7 * sin(x + 1) + 0.4 * sin(y - z),
        (x, y, z) -> 0.5 * sin(y + 0.3) + 0.6 * cos(x + z));
  }

  /** x + factor · y */
  public static float[][] plus(float[][] x, double factor, float[][] y) {
    float[][] sum = Fields.zerosLike(x);
    Fields.combine(1, x, factor, y, sum);
    return sum;
  }
}
