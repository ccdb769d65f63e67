package org.diffeoj.workflow.locate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.grid.Grid;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/**
 * A plane through a volume: w = depth + slopeU · u + slopeV · v. Its u and v are two of the
 * volume's axes and w is the third, all counted from the volume's middle.
 *
 * @param axis the one that is w
 */
public record Plane(int axis, double depth, double slopeU, double slopeV) implements Serializable {
  /** By {@link #axis}. */
  public static final List<String> NAMES = List.of("yz", "xz", "xy");

  int u() {
    return axis == 0 ? 1 : 0;
  }

  int v() {
    return axis == 2 ? 1 : 2;
  }

  public Plane at(double newDepth) {
    return new Plane(axis, newDepth, slopeU, slopeV);
  }

  /** With the depth and the tilts that {@code planes.csv} would list, or as it is without any. */
  Plane movedTo(List<Double> numbers, Geometry volume) {
    return numbers.isEmpty()
        ? this
        : new Plane(
            axis,
            numbers.get(0) - Lattice.of(volume.grid()).centre()[axis],
            Math.tan(Math.toRadians(numbers.get(1))),
            Math.tan(Math.toRadians(numbers.get(2))));
  }

  /** How far w advances between two such planes that are 1 apart. */
  double stretch() {
    return Math.sqrt(1 + slopeU * slopeU + slopeV * slopeV);
  }

  boolean isParallelTo(Plane other, double slope) {
    return axis == other.axis && Math.hypot(slopeU - other.slopeU, slopeV - other.slopeV) < slope;
  }

  /** From (u, v, 0) to positions along the volume's axes. */
  Affine toAxes(Geometry volume) {
    double[] matrix = new double[9];
    matrix[3 * u()] = 1;
    matrix[3 * v() + 1] = 1;
    System.arraycopy(new double[] {slopeU, slopeV, 1}, 0, matrix, 3 * axis, 3);
    double[] shift = Lattice.of(volume.grid()).centre();
    shift[axis] += depth;
    return Affine.of(matrix, shift);
  }

  /** Square pixels of about this size that cover the volume, at the positions (u, v). */
  Geometry pixels(Geometry volume, double size) {
    Grid grid = volume.grid();
    double[] lengths = {grid.length(u()), grid.length(v())};
    int[] counts =
        Arrays.stream(lengths)
            .mapToInt(length -> (int) Math.max(2, Math.round(length / size)))
            .toArray();
    double[] spacing = {lengths[0] / counts[0], lengths[1] / counts[1]};
    return Geometry.of(counts)
        .withSpacing(volume.unit(), spacing)
        .withOrigin((spacing[0] - lengths[0]) / 2, (spacing[1] - lengths[1]) / 2);
  }

  /** As fine as the volume is along u or v. */
  public Geometry pixels(Geometry volume) {
    return pixels(volume, Math.min(volume.spacing()[u()], volume.spacing()[v()]));
  }
}
