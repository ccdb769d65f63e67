package org.diffeoj.map.field;

import org.diffeoj.interpolation.Spline;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;

/**
 * A {@link SplineField}, or one of its derivatives, at pixels that line up with its axes. There the
 * spline's sums separate, and a pixel costs a few products instead of 64.
 */
public final class SplineLattice {
  private static final int TAPS = 4;
  private static final int NO_DERIVATIVE = -1;

  /** A missing third axis: one pixel, which takes its only plane of coefficients as it is. */
  private static final Axis FLAT = new Axis(new int[1], new float[][] {{1}, {0}, {0}, {0}});

  private final SplineField field;
  private final Axis[] axes = {FLAT, FLAT, FLAT};
  private final Kernels.Columns columns;

  /** For each pixel along an axis, its cell; and a row of weights for each tap. */
  private record Axis(int[] cell, float[][] weights) {}

  private SplineLattice(SplineField field, int[] size, Affine indexToField, int derivative) {
    this.field = field;
    for (int a = 0; a < size.length; a++) {
      axes[a] = axis(a, size[a], indexToField, a == derivative);
    }
    columns = Kernels.active().columns(axes[0].cell, axes[0].weights);
  }

  /** The field's values. {@code indexToField} must be diagonal. */
  public static SplineLattice values(SplineField field, int[] size, Affine indexToField) {
    return new SplineLattice(field, size, indexToField, NO_DERIVATIVE);
  }

  /** The field's derivative along one of its axes. */
  public static SplineLattice slopes(SplineField field, int[] size, Affine indexToField, int axis) {
    return new SplineLattice(field, size, indexToField, axis);
  }

  public int width() {
    return axes[0].cell.length;
  }

  /** All values, one field per component. */
  public float[][] toFields() {
    int height = axes[1].cell.length;
    int depth = axes[2].cell.length;
    float[][] fields = new float[field.grid().dimensions()][width() * height * depth];
    Parallel.tasks(
        fields.length * depth,
        task -> {
          int z = task % depth;
          Reader reader = reader(task / depth, z);
          for (int y = 0; y < height; y++) {
            int start = (z * height + y) * width();
            System.arraycopy(reader.row(y), 0, fields[task / depth], start, width());
          }
        });
    return fields;
  }

  /** A reader of one component in plane z, for one thread. */
  public Reader reader(int component, int z) {
    return new Reader(field.component(component), z);
  }

  private Axis axis(int axis, int count, Affine indexToField, boolean differentiate) {
    int[] cell = new int[count];
    float[][] weights = Kernels.newRows(TAPS, count);
    for (int i = 0; i < count; i++) {
      double free = field.cells(axis, indexToField.get(axis, axis) * i + indexToField.shift(axis));
      double position = field.clamp(axis, free);
      int whole = (int) Math.floor(position);
      float t = (float) (position - whole);
      cell[i] = Math.floorMod(whole, field.grid().size(axis));
      double perLength = Math.abs(free - position) < 1e-6 ? 1 / field.grid().spacing(axis) : 0;
      for (int tap = 0; tap < TAPS; tap++) {
        weights[tap][i] =
            differentiate ? (float) (perLength * slope(tap, t)) : Spline.weight(tap, t);
      }
    }
    return new Axis(cell, weights);
  }

  /** The derivative of {@link Spline#weight}. */
  private static float slope(int tap, float t) {
    return switch (tap) {
      case 0 -> -slope(3, 1 - t);
      case 1 -> t * (1.5f * t - 2);
      case 2 -> -slope(1, 1 - t);
      default -> 0.5f * t * t;
    };
  }

  /** Keeps the last four lines of coefficients, summed along z and x, for the rows that follow. */
  public final class Reader {
    private final Spline spline;
    private final int z;
    private final int length = field.grid().size(0) + TAPS - 1;
    private final float[][] planes = Kernels.newRows(TAPS, length);
    private final float[][] lines = Kernels.newRows(TAPS, width());
    private final int[] held = {-1, -1, -1, -1};
    private final float[] row = Kernels.newRow(width());

    private Reader(Spline spline, int z) {
      this.spline = spline;
      this.z = z;
    }

    /** The values in row y, as a padded row. The next call overwrites them. */
    public float[] row(int y) {
      int cell = axes[1].cell[y];
      float[][] w = axes[1].weights;
      Kernels kernels = Kernels.active();
      kernels.combine(w[0][y], line(cell), w[1][y], line(cell + 1), row, width());
      kernels.addTwo(w[2][y], line(cell + 2), w[3][y], line(cell + 3), row, width());
      return row;
    }

    private float[] line(int index) {
      int slot = index % TAPS;
      if (held[slot] != index) {
        held[slot] = index;
        columns.apply(sumAlongZ(index), lines[slot]);
      }
      return lines[slot];
    }

    private float[] sumAlongZ(int index) {
      int taps = field.grid().dimensions() == 2 ? 1 : TAPS;
      for (int tap = 0; tap < taps; tap++) {
        int start = spline.index(0, index, axes[2].cell[z] + tap);
        System.arraycopy(spline.coefficients(), start, planes[tap], 0, length);
      }
      if (taps == TAPS) {
        float[][] w = axes[2].weights;
        Kernels kernels = Kernels.active();
        kernels.combine(w[0][z], planes[0], w[1][z], planes[1], planes[0], length);
        kernels.addTwo(w[2][z], planes[2], w[3][z], planes[3], planes[0], length);
      }
      return planes[0];
    }
  }
}
