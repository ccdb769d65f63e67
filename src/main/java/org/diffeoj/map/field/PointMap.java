package org.diffeoj.map.field;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.space.Affine;
import org.jspecify.annotations.Nullable;

/** A map of positions that alternates affine maps and displacement fields, affine at both ends. */
public final class PointMap {
  private final List<Affine> affines;
  private final List<Displacing> fields;

  private PointMap(List<Affine> affines, List<Displacing> fields) {
    this.affines = affines;
    this.fields = fields;
  }

  public static PointMap of(Affine affine) {
    return new PointMap(List.of(affine), List.of());
  }

  public static PointMap of(Affine before, Displacing displacement, Affine after) {
    return new PointMap(List.of(before, after), List.of(displacement));
  }

  public PointMap then(Affine next) {
    return then(of(next));
  }

  public PointMap then(PointMap next) {
    List<Affine> allAffines = new ArrayList<>(affines.subList(0, fields.size()));
    allAffines.add(affines.get(fields.size()).then(next.affines.get(0)));
    allAffines.addAll(next.affines.subList(1, next.affines.size()));
    List<Displacing> allFields = new ArrayList<>(fields);
    allFields.addAll(next.fields);
    return new PointMap(allAffines, allFields);
  }

  public double[] apply(double[] point) {
    double[][] points = new double[point.length][];
    double[] moved = affines.get(0).apply(point);
    for (int a = 0; a < point.length; a++) {
      points[a] = new double[] {moved[a]};
    }
    finish(0, points);
    for (int a = 0; a < point.length; a++) {
      moved[a] = points[a][0];
    }
    return moved;
  }

  /**
   * As {@link #apply}, for many points at once. That lets a large transform read each of its blocks
   * once.
   */
  public List<double[]> applyAll(List<double[]> points) {
    double[][] axes = new double[affines.get(0).dimensions()][];
    Arrays.setAll(axes, a -> points.stream().mapToDouble(point -> point[a]).toArray());
    applyToEach(axes);
    return IntStream.range(0, points.size())
        .mapToObj(i -> Arrays.stream(axes).mapToDouble(axis -> axis[i]).toArray())
        .toList();
  }

  /** Maps points in place. They are stored one array per axis. */
  public void applyToEach(double[][] points) {
    affines.get(0).applyToEach(points);
    finish(0, points);
  }

  /**
   * Whether it reads from a file as it goes, so that rows of pixels are better not mapped one by
   * one.
   */
  public boolean hasDetails() {
    return fields.stream().anyMatch(DetailFlow.class::isInstance);
  }

  public PointMap withoutDetails() {
    return new PointMap(
        affines,
        fields.stream()
            .<Displacing>map(field -> field instanceof DetailFlow ? points -> {} : field)
            .toList());
  }

  /** Prepares to map every pixel of a grid, taking its indices as the positions. */
  public OnGrid onGrid(int[] size) {
    return new OnGrid(size);
  }

  private void finish(int firstField, double[][] points) {
    for (int f = firstField; f < fields.size(); f++) {
      fields.get(f).displace(points);
      affines.get(f + 1).applyToEach(points);
    }
  }

  /** The map at the pixels of one grid. */
  public final class OnGrid {
    private final int[] size;
    private final @Nullable SplineLattice lattice;

    /** From an index to the first position that needs more than the lattice. */
    private final Affine head;

    private OnGrid(int[] size) {
      this.size = size;
      Affine first = affines.get(0);
      lattice =
          !fields.isEmpty() && first.isDiagonal() && fields.get(0) instanceof SplineField field
              ? SplineLattice.values(field, size, first)
              : null;
      head = lattice != null ? first.then(affines.get(1)) : first;
    }

    /** What it adds to every index, or null if it does more than that. */
    public double @Nullable [] shift() {
      if (!fields.stream()
          .allMatch(field -> field instanceof SplineField spline && spline.isZero())) {
        return null;
      }
      Affine whole = affines.stream().reduce(Affine::then).orElseThrow();
      double[] identity = Affine.identity(size.length).matrix();
      boolean shifts =
          IntStream.range(0, identity.length)
                  .allMatch(i -> Math.abs(whole.matrix()[i] - identity[i]) < 1e-12)
              && Arrays.stream(whole.shift()).allMatch(pixels -> Math.abs(pixels) < 1e9);
      return shifts ? whole.shift() : null;
    }

    /** A reader of plane z, for one thread. */
    public Reader reader(int z) {
      return new Reader(z);
    }

    /** Maps one row at a time. */
    public final class Reader {
      private final int z;
      private final double[][] points = new double[size.length][size[0]];
      private final List<SplineLattice.Reader> displacement = new ArrayList<>();

      private Reader(int z) {
        this.z = z;
        for (int a = 0; lattice != null && a < size.length; a++) {
          displacement.add(lattice.reader(a, z));
        }
      }

      /** Where the pixels of row y go, one array per axis. The next call overwrites them. */
      public double[][] row(int y) {
        for (int a = 0; a < points.length; a++) {
          ramp(head.get(a, 1) * y + head.get(a, 2) * z + head.shift(a), head.get(a, 0), points[a]);
        }
        for (int c = 0; c < displacement.size(); c++) {
          float[] u = displacement.get(c).row(y);
          for (int a = 0; a < points.length; a++) {
            add(affines.get(1).get(a, c), u, points[a]);
          }
        }
        finish(displacement.isEmpty() ? 0 : 1, points);
        return points;
      }
    }
  }

  private static void ramp(double start, double step, double[] out) {
    double count = 0;
    for (int x = 0; x < out.length; x++, count++) {
      out[x] = start + step * count;
    }
  }

  private static void add(double factor, float[] values, double[] out) {
    for (int x = 0; x < out.length; x++) {
      out[x] += factor * values[x];
    }
  }
}
