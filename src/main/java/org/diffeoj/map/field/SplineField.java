package org.diffeoj.map.field;

import java.util.Arrays;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.interpolation.Spline;

/**
 * A vector field on a velocity's grid, in the coordinates of {@link Velocity}. Inside the grid's
 * one period it is a cubic spline; beyond, it keeps the value at the nearest edge, because what
 * lies past one side of an image has nothing to do with the opposite side.
 */
public final class SplineField implements Displacing {
  private final Grid grid;
  private final double[] first;
  private final Spline[] components;

  public SplineField(Velocity domain, float[][] samples) {
    grid = domain.grid();
    first = domain.first();
    components = Spline.through(grid, samples);
  }

  Grid grid() {
    return grid;
  }

  Spline component(int axis) {
    return components[axis];
  }

  /** A position along one axis, in cells from node 0. */
  double cells(int axis, double position) {
    return (position - first[axis]) / grid.spacing(axis);
  }

  /** The nearest place, in cells, that belongs to the domain. */
  double clamp(int axis, double cells) {
    return Math.max(-0.5, Math.min(grid.size(axis) - 0.5, cells));
  }

  double[] at(double[] position) {
    double x = clamp(0, cells(0, position[0]));
    double y = clamp(1, cells(1, position[1]));
    double z = position.length == 3 ? clamp(2, cells(2, position[2])) : 0;
    double[] vector = new double[position.length];
    Arrays.setAll(vector, a -> components[a].at(x, y, z));
    return vector;
  }

  @Override
  public void displace(double[][] points) {
    for (int i = 0; i < points[0].length; i++) {
      double x = clamp(0, cells(0, points[0][i]));
      double y = clamp(1, cells(1, points[1][i]));
      double z = points.length == 3 ? clamp(2, cells(2, points[2][i])) : 0;
      for (int a = 0; a < points.length; a++) {
        points[a][i] += components[a].at(x, y, z);
      }
    }
  }

  boolean isZero() {
    return Arrays.stream(components).allMatch(spline -> Fields.maxAbs(spline.coefficients()) == 0);
  }
}
