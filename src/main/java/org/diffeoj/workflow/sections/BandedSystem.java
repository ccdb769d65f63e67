package org.diffeoj.workflow.sections;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;

/**
 * Finds one field for each section, such that each link's difference is met as well as can be, and
 * each field is held towards 0. Links join only near neighbours, so the matrix is banded, and one
 * Cholesky factor serves all nodes.
 */
final class BandedSystem {
  private BandedSystem() {}

  /**
   * Minimises Σ weight·|u[to] − u[from] − difference|² + hold·Σ|u|².
   *
   * @param holds for each section, relative to the links' median weight
   */
  static float[][][] solve(
      int count,
      Grid nodes,
      List<Link> links,
      Function<Link, float[][]> difference,
      IntToDoubleFunction holds) {
    int band = links.stream().mapToInt(link -> link.to() - link.from()).max().orElse(0);
    double typical =
        links.stream()
            .mapToDouble(Link::weight)
            .sorted()
            .skip(links.size() / 2)
            .findFirst()
            .orElse(1);
    // Entry k of a row lies k columns left of the diagonal.
    double[][] lower = new double[count][band + 1];
    float[][][] u = new float[count][][];
    for (int i = 0; i < count; i++) {
      lower[i][0] = holds.applyAsDouble(i);
      u[i] = nodes.newVectorField();
    }
    for (Link link : links) {
      double weight = link.weight() / typical;
      lower[link.from()][0] += weight;
      lower[link.to()][0] += weight;
      lower[link.to()][link.to() - link.from()] -= weight;
      Fields.add(weight, difference.apply(link), u[link.to()]);
      Fields.add(-weight, difference.apply(link), u[link.from()]);
    }
    factorise(lower, band);
    for (int i = 0; i < count; i++) {
      for (int k = 1; k <= Math.min(band, i); k++) {
        Fields.add(-lower[i][k], u[i - k], u[i]);
      }
      Fields.scale(1 / lower[i][0], u[i], u[i]);
    }
    for (int i = count - 1; i >= 0; i--) {
      for (int k = 1; k <= Math.min(band, count - 1 - i); k++) {
        Fields.add(-lower[i + k][k], u[i + k], u[i]);
      }
      Fields.scale(1 / lower[i][0], u[i], u[i]);
    }
    return u;
  }

  private static void factorise(double[][] lower, int band) {
    for (int i = 0; i < lower.length; i++) {
      for (int k = Math.min(band, i); k >= 0; k--) {
        for (int m = k + 1; m <= Math.min(band, i); m++) {
          lower[i][k] -= lower[i][m] * lower[i - k][m - k];
        }
        lower[i][k] = k == 0 ? Math.sqrt(lower[i][0]) : lower[i][k] / lower[i - k][0];
      }
    }
  }
}
