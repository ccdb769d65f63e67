package org.diffeoj.solver.pointwise;

import java.util.List;
import org.diffeoj.grid.Grid;
import org.diffeoj.interpolation.Cell;

/** ½·weight·Σ|y(from) − to|²: a spring for each pair of points, measured in the grid's units. */
public final class LandmarkTerm implements MapTerm {
  private final Grid grid;
  private final List<double[]> from;
  private final List<double[]> to;
  private final double weight;
  private final double tolerance;
  private float[][] displacement = {};

  /**
   * Points are in cells of the grid, with the pre-alignment already taken out of {@code to}.
   *
   * @param tolerance the gap at which a spring has yielded half of its pull (Cauchy's loss); it may
   *     be infinite
   */
  public LandmarkTerm(
      Grid grid, List<double[]> from, List<double[]> to, double weight, double tolerance) {
    this.tolerance = tolerance;
    this.grid = grid;
    this.from = from;
    this.to = to;
    this.weight = weight;
  }

  @Override
  public double evaluate(float[][] u) {
    displacement = u;
    double sum = 0;
    for (int p = 0; p < from.size(); p++) {
      double[] gap = gap(from.get(p), to.get(p));
      sum +=
          Double.isInfinite(tolerance)
              ? dot(gap, gap)
              : tolerance * tolerance * Math.log1p(dot(gap, gap) / (tolerance * tolerance));
    }
    return weight * sum / 2;
  }

  @Override
  public double linearize(Linearization derivatives) {
    int d = grid.dimensions();
    for (int p = 0; p < from.size(); p++) {
      double[] point = from.get(p);
      double[] gap = gap(point, to.get(p));
      double[][] tangents = new double[d][];
      for (int a = 0; a < d; a++) {
        tangents[a] = tangent(point, a);
      }
      for (int corner = 0; corner < 1 << d; corner++) {
        int node = 0;
        double share = weight * grid.points() / (1 + dot(gap, gap) / (tolerance * tolerance));
        for (int a = 0; a < d; a++) {
          int index = (int) Math.floor(point[a]) + (corner >> a & 1);
          share *= 1 - Math.abs(point[a] - index);
          node += Math.floorMod(index, grid.size(a)) * grid.stride(a);
        }
        for (int a = 0; a < d; a++) {
          derivatives.fields[a][node] -= (float) (share * dot(tangents[a], gap));
          for (int b = a; b < d; b++) {
            derivatives.fields[derivatives.hessianEntry(a, b)][node] +=
                (float) (share * dot(tangents[a], tangents[b]));
          }
        }
      }
    }
    return evaluate(displacement);
  }

  /** ∂y/∂x along an axis, per cell. */
  private double[] tangent(double[] point, int axis) {
    double[] shifted = point.clone();
    shifted[axis] += 0.5;
    double[] ahead = gap(shifted, point);
    shifted[axis] -= 1;
    double[] behind = gap(shifted, point);
    for (int a = 0; a < ahead.length; a++) {
      ahead[a] -= behind[a];
    }
    return ahead;
  }

  /** y(point) − goal, in the grid's units. */
  private double[] gap(double[] point, double[] goal) {
    Cell cell = new Cell(grid);
    cell.moveTo((float) point[0], (float) point[1], point.length == 3 ? (float) point[2] : 0);
    double[] gap = new double[point.length];
    for (int a = 0; a < gap.length; a++) {
      gap[a] = (point[a] + cell.trilinear(displacement[a]) - goal[a]) * grid.spacing(a);
    }
    return gap;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
