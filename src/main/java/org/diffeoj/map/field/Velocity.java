package org.diffeoj.map.field;

import java.util.Arrays;
import org.diffeoj.grid.Grid;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/**
 * A stationary velocity: the periodic cubic spline through samples on a grid that covers the
 * reference, usually with a margin and with fewer cells than the reference has pixels.
 *
 * <p>Every length here is measured along the reference's own axes, in its unit, from the centre of
 * its first pixel: pixel i lies at i × the reference's spacing, and node j at first + j × the
 * grid's spacing.
 *
 * @param components one field per axis; never modified
 */
public record Velocity(Grid grid, double[] first, float[][] components) {
  /** Its values on another grid that lines up with the axes. */
  public float[][] at(int[] size, Affine indexToAxes) {
    return SplineLattice.values(new SplineField(this, components), size, indexToAxes).toFields();
  }

  /** No motion at all. */
  public static Velocity zero(Geometry reference) {
    int d = reference.dimensions();
    int[] cells = d == 2 ? new int[] {4, 4} : new int[] {4, 4, 4};
    double[] spacing = reference.spacing();
    Arrays.setAll(spacing, a -> spacing[a] * reference.size()[a] / cells[a]);
    Grid grid = new Grid(cells, spacing);
    return new Velocity(grid, new double[d], grid.newVectorField());
  }
}
