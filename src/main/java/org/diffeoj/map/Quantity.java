package org.diffeoj.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Fraction;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.map.field.SplineField;
import org.diffeoj.map.field.SplineLattice;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/** Something that a transform has at every pixel of the reference, computed plane by plane. */
public final class Quantity {
  private static final List<String> AXES = List.of("x", "y", "z");

  private final Kind kind;
  private final Geometry geometry;
  private final List<String> names;
  private final IntFunction<Rows> rowsOfPlane;

  /** The transform that wants to know the range, if this is its Jacobian. */
  private final @Nullable DeformationMap jacobianOf;

  /** What the values are. */
  public enum Kind {
    VECTOR,
    JACOBIAN,
    LOG_JACOBIAN,
    STRAIN
  }

  /** Computes the rows of one plane, on one thread. */
  @FunctionalInterface
  interface Rows {
    /** Writes row y of each channel, from {@code start} on. */
    void write(int y, float[][] out, int start);
  }

  private Quantity(
      Kind kind,
      Geometry geometry,
      List<String> names,
      IntFunction<Rows> rowsOfPlane,
      @Nullable DeformationMap jacobianOf) {
    this.kind = kind;
    this.geometry = geometry;
    this.names = names;
    this.rowsOfPlane = rowsOfPlane;
    this.jacobianOf = jacobianOf;
  }

  /** y(x) − x along the world's axes, in the reference's unit. */
  public static Quantity displacement(DeformationMap transform) {
    Geometry reference = transform.reference();
    Affine toTemplate = DeformationGradient.axesToTemplate(transform);
    Affine far = reference.indexToAxes().then(toTemplate);
    Affine near = reference.indexToWorld();
    double[] matrix = far.matrix();
    double[] shift = far.shift();
    Arrays.setAll(matrix, i -> matrix[i] - near.matrix()[i]);
    Arrays.setAll(shift, a -> shift[a] - near.shift(a));
    return vectors(reference, Affine.of(matrix, shift), toTemplate, transform.backwardFlow());
  }

  /** v along the world's axes, in the reference's unit. */
  public static Quantity velocity(DeformationMap transform) {
    Velocity velocity = transform.velocity();
    SplineField field = Parallel.call(() -> new SplineField(velocity, velocity.components()));
    Affine nothing = Affine.scaling(transform.reference().dimensions(), 0);
    return vectors(transform.reference(), nothing, transform.axesToWorld(), field);
  }

  /** det ∇y */
  public static Quantity jacobian(DeformationMap transform) {
    DeformationGradient gradient = new DeformationGradient(transform);
    return new Quantity(
        Kind.JACOBIAN,
        transform.reference(),
        List.of("jacobian"),
        gradient::determinants,
        transform);
  }

  /** det ∇y on a grid that covers the reference at another resolution. */
  public static Quantity jacobian(DeformationMap transform, Geometry grid) {
    return new Quantity(
        Kind.JACOBIAN,
        grid,
        List.of("jacobian"),
        new DeformationGradient(transform, grid)::determinants,
        null);
  }

  /** The natural logarithm of det ∇y. */
  public static Quantity logJacobian(DeformationMap transform) {
    DeformationGradient gradient = new DeformationGradient(transform);
    return new Quantity(
        Kind.LOG_JACOBIAN,
        transform.reference(),
        List.of("log jacobian"),
        gradient::logDeterminants,
        null);
  }

  /**
   * The principal strains, largest first: each is a singular value of ∇y less 1, so 0.1 means 10%
   * longer in the template. The last channel, the maximum shear, is half their spread.
   */
  public static Quantity strain(DeformationMap transform) {
    List<String> names = new ArrayList<>();
    for (int a = 1; a <= transform.reference().dimensions(); a++) {
      names.add("strain " + a);
    }
    names.add("max shear");
    return new Quantity(
        Kind.STRAIN,
        transform.reference(),
        List.copyOf(names),
        new DeformationGradient(transform)::strains,
        null);
  }

  /**
   * The right Cauchy–Green tensor ∇yᵀ·∇y, row by row. Unlike principal strains, it can be averaged.
   */
  public static Quantity cauchyGreen(DeformationMap transform) {
    int d = transform.reference().dimensions();
    List<String> names =
        IntStream.range(0, d * d).mapToObj(k -> AXES.get(k / d) + AXES.get(k % d)).toList();
    return new Quantity(
        Kind.STRAIN,
        transform.reference(),
        names,
        new DeformationGradient(transform)::cauchyGreen,
        null);
  }

  public Kind kind() {
    return kind;
  }

  public Geometry geometry() {
    return geometry;
  }

  /** One name per channel. */
  public List<String> names() {
    return names;
  }

  /** Writes plane z, one array per channel. Call it inside {@link Parallel#call} for speed. */
  public void plane(int z, float[][] out) {
    Parallel.rows(
        geometry.grid().size(1), Resampler.ROW_COST, (from, to) -> writeRows(z, from, to, out));
  }

  /**
   * Hands on every plane of every channel, in ImageJ's order and on any thread. The arrays are
   * reused.
   */
  public void forEachPlane(Consumer<float[]> sink) {
    visit(newPlanes(new PlaneBatches(geometry.grid()).planesInUse()), sink);
  }

  /** All values, by z and then by channel. */
  public float[][][] planes() {
    float[][][] planes = newPlanes(geometry.grid().size(2));
    visit(planes, plane -> {});
    return planes;
  }

  /** All values, as planar float images. */
  public Image toImage() {
    float[][][] planes = planes();
    long[] size = new long[geometry.dimensions()];
    for (int a = 0; a < size.length; a++) {
      size[a] = geometry.size()[a];
    }
    List<PlanarImg<FloatType, FloatArray>> channels = new ArrayList<>();
    for (int c = 0; c < names.size(); c++) {
      List<FloatArray> slices = new ArrayList<>();
      for (float[][] plane : planes) {
        slices.add(new FloatArray(plane[c]));
      }
      PlanarImg<FloatType, FloatArray> channel = new PlanarImg<>(slices, size, new Fraction());
      channel.setLinkedType(new FloatType(channel));
      channels.add(channel);
    }
    return Image.of(geometry, channels);
  }

  private float[][][] newPlanes(int count) {
    return new float[count][names.size()][geometry.grid().stride(2)];
  }

  private void writeRows(int z, int from, int to, float[][] out) {
    Rows rows = rowsOfPlane.apply(z);
    for (int y = from; y < to; y++) {
      rows.write(y, out, y * geometry.grid().size(0));
    }
  }

  private void visit(float[][][] buffers, Consumer<float[]> sink) {
    int width = geometry.grid().size(0);
    AtomicReference<ValueRange> range = new AtomicReference<>(ValueRange.EMPTY);
    PlaneBatches.Band band =
        (z, from, to, out) -> {
          writeRows(z, from, to, out);
          if (jacobianOf != null) {
            ValueRange seen = ValueRange.of(out[0], from * width, to * width);
            range.accumulateAndGet(seen, ValueRange::union);
          }
        };
    Parallel.call(
        () -> {
          new PlaneBatches(geometry.grid()).run(band, buffers, sink);
          return range;
        });
    if (jacobianOf != null) {
      jacobianOf.rememberJacobianRange(Objects.requireNonNull(range.get()));
    }
  }

  /** The vectors offset(index) + mix · field. */
  private static Quantity vectors(
      Geometry reference, Affine offset, Affine mix, SplineField field) {
    int d = reference.dimensions();
    int width = reference.size()[0];
    SplineLattice lattice = SplineLattice.values(field, reference.size(), reference.indexToAxes());
    IntFunction<Rows> rowsOfPlane =
        z -> {
          SplineLattice.Reader[] readers = new SplineLattice.Reader[d];
          for (int c = 0; c < d; c++) {
            readers[c] = lattice.reader(c, z);
          }
          float[] mixed = Kernels.newRow(width);
          return (y, out, start) -> {
            Kernels kernels = Kernels.active();
            float[] u = readers[0].row(y);
            float[] v = readers[1].row(y);
            float[] w = d == 3 ? readers[2].row(y) : v;
            for (int a = 0; a < d; a++) {
              kernels.combine((float) mix.get(a, 0), u, (float) mix.get(a, 1), v, mixed, width);
              kernels.combine(1, mixed, (float) mix.get(a, 2), w, mixed, width);
              double first = offset.get(a, 1) * y + offset.get(a, 2) * z + offset.shift(a);
              addRampRow(first, offset.get(a, 0), mixed, width);
              System.arraycopy(mixed, 0, out[a], start, width);
            }
          };
        };
    return new Quantity(Kind.VECTOR, reference, AXES.subList(0, d), rowsOfPlane, null);
  }

  private static void addRampRow(double first, double step, float[] values, int n) {
    if (step == 0) {
      for (int x = 0; x < n; x++) {
        values[x] += (float) first;
      }
      return;
    }
    double offset = first;
    for (int x = 0; x < n; x++, offset += step) {
      values[x] += (float) offset;
    }
  }
}
