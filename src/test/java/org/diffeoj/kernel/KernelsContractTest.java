package org.diffeoj.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.junit.jupiter.api.Assumptions;

/** Holds the vector path to the bits of the scalar one, and both to closed forms. */
@PropertyDefaults(tries = 300)
class KernelsContractTest {
  private static Kernels vector;

  @BeforeContainer
  static void loadTheVectorPath() {
    Assumptions.assumeTrue(KernelChoice.vector().isPresent(), "The processor has no wide vectors");
    vector = KernelChoice.vector().orElseThrow();
    assertThat(vector.name()).isEqualTo("vector");
  }

  /** Both paths get the same random numbers. */
  private static float[] sameOnBoth(long seed, Function<Trial, float[]> kernel) {
    float[] expected = kernel.apply(new Trial(ScalarKernels.INSTANCE, new Random(seed)));
    float[] actual = kernel.apply(new Trial(vector, new Random(seed)));
    // Unlike ==, this tells the two zeros apart, and takes all NaNs for one.
    assertThat(Arrays.mismatch(actual, expected)).as("the first value that differs").isNegative();
    return expected;
  }

  @Property(seed = "1")
  void algebraOnRows(@ForAll long seed, @ForAll @IntRange(min = 1, max = 70) int n) {
    sameOnBoth(
        seed,
        t -> {
          float[][] in = t.rows(9, n);
          float[][] out = t.rows(6, n);
          t.kernels.combine(t.value(), in[0], t.value(), in[1], out[0], n);
          t.kernels.addTwo(t.value(), in[0], t.value(), in[1], out[1], n);
          t.kernels.sumOfProducts(in, t.rows(3, n), 3, out[2], n);
          t.kernels.addProduct(in[0], in[1], out[3], n);
          t.kernels.determinants(t.value(), Arrays.copyOf(in, 4), out[4], n);
          t.kernels.determinants(t.value(), in, out[5], n);
          return joined(n, out);
        });
  }

  @Property(seed = "2")
  void butterflies(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int n,
      @ForAll @IntRange(max = 15) int turn) {
    Kernels.Twiddles table = new Kernels.Twiddles(new float[64], new float[64]);
    for (int k = 0; k < 64; k++) {
      table.cos()[k] = k % 32 == 16 ? 0 : (float) Math.cos(k * Math.PI / 32);
      table.sin()[k] = k % 32 == 0 ? 0 : (float) Math.sin(k * Math.PI / 32);
    }
    sameOnBoth(
        seed,
        t -> {
          float[][] re = t.rows(8, n);
          float[][] im = t.rows(8, n);
          t.kernels.butterfly(re, im, 1, 2, table, turn, n);
          return joined(8 * n, joined(n, re), joined(n, im));
        });
  }

  @Property(seed = "3")
  void enlargingAndShrinkingARow(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 70) int n, @ForAll boolean cubic) {
    sameOnBoth(
        seed,
        t -> {
          double step = t.random.nextDouble(2);
          int length = (int) (step * n) + 4;
          // A periodic axis starts again in the middle of a row.
          int start = t.random.nextInt(length);
          int[] first =
              IntStream.range(0, n).map(x -> (start + (int) (step * x)) % length).toArray();
          float[] out = Kernels.newRow(n);
          t.kernels.columns(first, t.rows(cubic ? 4 : 2, n)).apply(t.rows(1, length + 3)[0], out);
          return joined(n, out);
        });
  }

  @Property(seed = "4")
  void residualsAndDifferencesAroundGaps(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int n, @ForAll boolean weighted) {
    sameOnBoth(
        seed,
        t -> {
          int start = 1 + t.random.nextInt(5);
          int length = start + n + 1 + t.random.nextInt(20);
          float[][] out = t.rows(4, n);
          float[] goal = t.field(length, 0.2);
          float[] weights = weighted ? t.field(length, 0) : null;
          t.kernels.residuals(
              goal, t.field(length, 0.2), t.field(length, 0.2), weights, start, n, out);
          t.kernels.differences(goal, start, 1, 1, out[3], n);
          return joined(n, out);
        });
  }

  @Property(seed = "5")
  void interpolationOfAnyField(
      @ForAll long seed, @ForAll boolean volume, @ForAll Scheme scheme, @ForAll boolean gaps) {
    sameOnBoth(
        seed,
        t -> {
          int[] size = t.size(volume);
          float[] field = t.field(points(size), gaps ? 0.02 : 0);
          Arrays.fill(field, 0, field.length / 3, -0f);
          return scheme.interpolate(t, size, field, t.curve(size));
        });
  }

  @Property(seed = "6")
  void everySchemeReproducesARamp(
      @ForAll long seed, @ForAll boolean volume, @ForAll Scheme scheme) {
    Trial shared = new Trial(vector, new Random(seed));
    int[] size = shared.size(volume);
    float[][] at = shared.curve(size);
    float[] ramp = new float[points(size)];
    for (int i = 0; i < ramp.length; i++) {
      int y = i / size[0] % size[1];
      int z = i / (size[0] * size[1]);
      ramp[i] = i % size[0] + 2 * y - 3 * z;
    }
    float[] values = sameOnBoth(seed, t -> scheme.interpolate(t, size, ramp, at));
    // A spline's first coefficient is the one in the point's cell, so it lies one pixel further.
    int offset = scheme == Scheme.SPLINE ? 1 : 0;
    for (int p = 0; p < values.length; p++) {
      if (scheme.covers(size, at, p)) {
        float z = volume ? at[2][p] + offset : 0;
        float expected = at[0][p] + offset + 2 * (at[1][p] + offset) - 3 * z;
        assertThat(values[p]).isCloseTo(expected, within(1e-3f));
      } else {
        assertThat(values[p]).isEqualTo(Scheme.STRAY);
      }
    }
  }

  enum Scheme {
    LINEAR(0),
    LINEAR_BY_PLANES(0),
    SPLINE(2),
    CLAMPED_CUBIC(1);

    static final float STRAY = -12345;

    private final int margin;

    Scheme(int margin) {
      this.margin = margin;
    }

    boolean covers(int[] size, float[][] at, int p) {
      return IntStream.range(0, size.length)
          .allMatch(a -> at[a][p] >= margin && at[a][p] < size[a] - 1 - margin);
    }

    float[] interpolate(Trial t, int[] size, float[] field, float[][] at) {
      int n = at[0].length - Kernels.LANES;
      Located points = new Located(n, size, margin);
      CubicWeights weights = new CubicWeights(size.length, n);
      float[] out = Kernels.newRow(n);
      int area = size[0] * size[1];
      float[][] planes = new float[field.length / area][];
      Arrays.setAll(planes, z -> Arrays.copyOfRange(field, z * area, (z + 1) * area));
      t.kernels.locate(points, at, n);
      int[] strays = IntStream.range(0, points.strayCount()).map(points::stray).toArray();
      switch (this) {
        case LINEAR -> t.kernels.linear(points, new float[][] {field}, out);
        case LINEAR_BY_PLANES -> t.kernels.linear(points, planes, out);
        case SPLINE -> {
          // It takes no strays.
          float[][] inside = Arrays.stream(at).map(float[]::clone).toArray(float[][]::new);
          Arrays.stream(strays)
              .forEach(p -> Arrays.stream(inside).forEach(axis -> axis[p] = margin));
          t.kernels.locate(points, inside, n);
          weights.ofSpline(points);
          t.kernels.spline(points, weights, field, out);
        }
        case CLAMPED_CUBIC -> {
          weights.ofKeys(points);
          t.kernels.clampedCubic(points, weights, planes, out);
        }
      }
      Arrays.stream(strays).forEach(p -> out[p] = STRAY);
      return joined(n, out);
    }
  }

  private record Trial(Kernels kernels, Random random) {
    float value() {
      return (float) random.nextGaussian();
    }

    float[] field(int length, double shareOfGaps) {
      float[] field = new float[length];
      for (int i = 0; i < length; i++) {
        field[i] = random.nextDouble() < shareOfGaps ? Float.NaN : value();
      }
      return field;
    }

    /** The padding holds what earlier use may have left there. */
    float[][] rows(int count, int n) {
      float[][] rows = new float[count][];
      for (int k = 0; k < count; k++) {
        rows[k] = field(n + Kernels.LANES, 0);
        Arrays.fill(rows[k], n, rows[k].length, Float.NaN);
      }
      return rows;
    }

    int[] size(boolean volume) {
      int[] size = {random.nextInt(8, 60), random.nextInt(8, 14), random.nextInt(8, 11)};
      return Arrays.copyOf(size, volume ? 3 : 2);
    }

    /** A row under a map: long runs, short ones, whole numbers, and points that are nowhere. */
    float[][] curve(int[] size) {
      int n = random.nextInt(1, 70);
      float[][] at = rows(size.length, n);
      float[] odd = {Float.NaN, Float.POSITIVE_INFINITY, -1e30f, 3e9f, -1e-9f, 0, 4};
      double wildness = Math.pow(10, -random.nextInt(4));
      for (int a = 0; a < size.length; a++) {
        double position = random.nextDouble(-1, a == 0 ? 4 : size[a]);
        for (int p = 0; p < n; p++) {
          position += (a == 0 ? 1 : 0) + wildness * random.nextGaussian();
          at[a][p] = random.nextInt(60) == 0 ? odd[random.nextInt(odd.length)] : (float) position;
        }
      }
      return at;
    }
  }

  private static int points(int[] size) {
    return Arrays.stream(size).reduce(1, (a, b) -> a * b);
  }

  /** The first n values of each row. */
  private static float[] joined(int n, float[]... rows) {
    float[] all = new float[rows.length * n];
    for (int k = 0; k < rows.length; k++) {
      System.arraycopy(rows[k], 0, all, k * n, n);
    }
    return all;
  }
}
