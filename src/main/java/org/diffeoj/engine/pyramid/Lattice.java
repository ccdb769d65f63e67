package org.diffeoj.engine.pyramid;

import java.util.Arrays;
import org.diffeoj.engine.Tuning;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;

/**
 * A grid placed in an image: point i lies at first + i × spacing.
 *
 * <p>Throughout this package a position is measured along the image's own axes, in its own unit,
 * from the centre of its first pixel.
 */
public record Lattice(Grid grid, double[] first) {

  public static Lattice of(Grid pixels) {
    return new Lattice(pixels, new double[pixels.dimensions()]);
  }

  public int dimensions() {
    return grid.dimensions();
  }

  /** From indices to positions. */
  public Affine toPosition() {
    double[] spacing = new double[dimensions()];
    Arrays.setAll(spacing, grid::spacing);
    return Affine.diagonal(spacing, first);
  }

  /** The position of an entry of a field. */
  public double[] position(int entry) {
    double[] position = new double[dimensions()];
    for (int a = 0; a < position.length; a++) {
      int index = entry / grid.stride(a) % grid.size(a);
      position[a] = first[a] + index * grid.spacing(a);
    }
    return position;
  }

  public double[] centre() {
    double[] centre = new double[dimensions()];
    Arrays.setAll(centre, a -> first[a] + (grid.size(a) - 1) * grid.spacing(a) / 2);
    return centre;
  }

  public double longestSide() {
    double longest = 0;
    for (int a = 0; a < dimensions(); a++) {
      longest = Math.max(longest, grid.length(a));
    }
    return longest;
  }

  public double finestSpacing() {
    double finest = grid.spacing(0);
    for (int a = 1; a < dimensions(); a++) {
      finest = Math.min(finest, grid.spacing(a));
    }
    return finest;
  }

  /** The geometric mean of the cell's edges, each taken as at least {@code floor}. */
  public double meanSpacing(double floor) {
    double volume = 1;
    for (int a = 0; a < dimensions(); a++) {
      volume *= Math.max(floor, grid.spacing(a));
    }
    return dimensions() == 2 ? Math.sqrt(volume) : Math.cbrt(volume);
  }

  boolean isExactly(Lattice other) {
    return grid.hasSize(other.grid)
        && Arrays.equals(first, other.first)
        && Arrays.equals(toPosition().matrix(), other.toPosition().matrix());
  }

  public boolean coincidesWith(Lattice other) {
    boolean same = grid.hasSize(other.grid);
    for (int a = 0; a < dimensions(); a++) {
      double apart =
          Math.abs(first[a] - other.first[a]) + Math.abs(grid.length(a) - other.grid.length(a));
      same &= apart < 1e-6 * grid.spacing(a);
    }
    return same;
  }

  /** A velocity at these points. If they are its own nodes, this is not a copy. */
  public float[][] sample(Velocity velocity) {
    return coincidesWith(new Lattice(velocity.grid(), velocity.first()))
        ? velocity.components()
        : velocity.at(grid.size(), toPosition());
  }

  /** The same box in other cells. */
  public Lattice withSize(int[] size) {
    Grid divided = grid.withSize(size);
    double[] moved = new double[size.length];
    Arrays.setAll(moved, a -> first[a] + (divided.spacing(a) - grid.spacing(a)) / 2);
    return new Lattice(divided, moved);
  }

  /** The same box in cells of about this edge, but none finer than its own. */
  public Lattice coarsened(double cell) {
    int[] size = grid.size();
    for (int a = 0; a < size.length; a++) {
      int wanted = Math.max(Tuning.MIN_PIXELS, (int) Math.round(grid.length(a) / cell));
      // Resampling blurs, which a small saving is not worth.
      size[a] = wanted > 0.85 * size[a] ? size[a] : wanted;
    }
    return withSize(size);
  }
}
