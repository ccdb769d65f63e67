package org.diffeoj.engine.pyramid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.grid.Grid;
import org.diffeoj.space.Affine;

/** An axis-aligned box of positions. */
public record Box(double[] low, double[] high) {
  /** What a lattice's cells cover. */
  public static Box of(Lattice lattice) {
    double[] low = new double[lattice.dimensions()];
    double[] high = new double[low.length];
    Arrays.setAll(low, a -> lattice.first()[a] - lattice.grid().spacing(a) / 2);
    Arrays.setAll(high, a -> low[a] + lattice.grid().length(a));
    return new Box(low, high);
  }

  public double length(int axis) {
    return Math.max(0, high[axis] - low[axis]);
  }

  /** The side of a square or cube of the same size. */
  public double meanSide() {
    return low.length == 2
        ? Math.sqrt(length(0) * length(1))
        : Math.cbrt(length(0) * length(1) * length(2));
  }

  public double[] centre() {
    double[] centre = new double[low.length];
    Arrays.setAll(centre, a -> (low[a] + high[a]) / 2);
    return centre;
  }

  public List<double[]> corners() {
    List<double[]> corners = new ArrayList<>();
    for (int bits = 0; bits < 1 << low.length; bits++) {
      double[] corner = low.clone();
      for (int a = 0; a < corner.length; a++) {
        corner[a] = (bits >> a & 1) == 0 ? low[a] : high[a];
      }
      corners.add(corner);
    }
    return corners;
  }

  /** The smallest box around this one's image under a map. */
  public Box mapped(Affine map) {
    double[] from = map.apply(centre());
    double[] to = from.clone();
    for (int a = 0; a < low.length; a++) {
      for (int b = 0; b < low.length; b++) {
        from[a] -= Math.abs(map.get(a, b)) * length(b) / 2;
        to[a] += Math.abs(map.get(a, b)) * length(b) / 2;
      }
    }
    return new Box(from, to);
  }

  public Box intersection(Box other) {
    double[] from = new double[low.length];
    double[] to = new double[low.length];
    Arrays.setAll(from, a -> Math.max(low[a], other.low[a]));
    Arrays.setAll(to, a -> Math.min(high[a], other.high[a]));
    return new Box(from, to);
  }

  /** The root mean square distance between what two maps make of the box's points. */
  public double distance(Affine first, Affine second) {
    double[] one = first.apply(centre());
    double[] other = second.apply(centre());
    double squares = 0;
    for (int a = 0; a < low.length; a++) {
      squares += (one[a] - other[a]) * (one[a] - other[a]);
      for (int b = 0; b < low.length; b++) {
        double spread = (first.get(a, b) - second.get(a, b)) * length(b);
        squares += spread * spread / 12;
      }
    }
    return Math.sqrt(squares);
  }

  /** Cells of about this edge that fill the box. A thin axis gets {@code least} of them. */
  public Lattice divided(double cell, int least) {
    int[] size = new int[low.length];
    double[] spacing = new double[low.length];
    double[] first = new double[low.length];
    for (int a = 0; a < size.length; a++) {
      size[a] = (int) Math.max(least, Math.round(length(a) / cell));
      spacing[a] = Math.max(length(a), 1e-3 * cell) / size[a];
      first[a] = low[a] + spacing[a] / 2;
    }
    return new Lattice(new Grid(size, spacing), first);
  }

  /** By this share of its mean side, on every side. */
  public Box widened(double share) {
    double margin = share * meanSide();
    return new Box(
        Arrays.stream(low).map(x -> x - margin).toArray(),
        Arrays.stream(high).map(x -> x + margin).toArray());
  }
}
