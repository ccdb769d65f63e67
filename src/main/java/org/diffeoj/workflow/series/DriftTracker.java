package org.diffeoj.workflow.series;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.engine.prepare.Preparation;
import org.diffeoj.engine.similarity.Features;
import org.diffeoj.fft.Fourier;
import org.diffeoj.fft.Modes;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.parallel.ScratchPool;
import org.diffeoj.settings.Settings;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/**
 * Finds a frame's shift from one cross-correlation with a reference that is prepared once. It
 * answers only where one peak stands far above all else, and leaves the other frames to a full
 * registration.
 *
 * <p>The reference counts by its local contrast, without its surround, so that neither a bright
 * spot nor a field stop outvotes the rest. Any number of threads may use it.
 */
final class DriftTracker {
  /** Structure so many times coarser than the noise that is smoothed away is shading. */
  private static final double SHADING = 5;

  /** Contrast below this share of the range is not amplified. */
  private static final double NOISE_FLOOR = 0.04;

  /** The largest shift that it answers for, as a share of each side. */
  private static final double REACH = 0.125;

  /** No other peak within twice that may have this share of its height. */
  private static final double RIVAL = 0.5;

  private static final int SAMPLES = 997;

  private final Image reference;
  private final Geometry geometry;
  private final Grid padded;
  private final float[][] filter;
  private final ScratchPool<Work> scratch = new ScratchPool<>(Work::new);
  private double[] bias;
  private double leastHeight;

  /**
   * The highest point of a correlation.
   *
   * @param shift in pixels
   * @param height in standard deviations of the whole correlation
   */
  record Peak(double[] shift, double height, boolean isAlone) {}

  /** Both images are smoothed by so many pixels. */
  DriftTracker(Image reference, Settings settings, double sigma) {
    this.reference = reference;
    ImagePair images =
        Preparation.prepare(new Inputs(reference, reference), settings, Long.MAX_VALUE).images();
    geometry = reference.geometry();
    padded = Grid.of(Arrays.stream(geometry.size()).map(Fourier::fastSize).toArray());
    bias = new double[geometry.dimensions()];
    Work work = new Work();
    work.load(
        Features.localContrast(
                images.referenceSpecimen().inside(images.referenceSpecimen().image().finest()),
                0,
                NOISE_FLOOR)
            .values());
    taper(work.field);
    work.transform();
    filter = work.spectrum;
    Modes modes = work.fourier.modes();
    float[] gains =
        modes.tabulate(
            square ->
                Math.exp(-sigma * sigma * square)
                    * (1 - Math.exp(-Math.pow(SHADING * sigma, 2) * square / 2)));
    Fields.multiply(gains, filter, filter);
    // The taper shifts even the reference's own peak a little.
    peak(reference).ifPresent(own -> bias = own.shift);
  }

  Image reference() {
    return reference;
  }

  /** Sets the height below which it leaves a frame to the full registration. */
  DriftTracker demanding(double height) {
    leastHeight = height;
    return this;
  }

  Optional<DeformationMap> track(Image frame) {
    return peak(frame)
        .filter(peak -> peak.isAlone && peak.height > leastHeight)
        .map(this::transform);
  }

  DeformationMap transform(Peak peak) {
    Affine shift = Affine.translation(geometry.indexToWorld().linear().apply(peak.shift));
    return new DeformationMap(geometry, geometry, shift, Velocity.zero(geometry));
  }

  /** The highest, unless it lies too far out to be sure of. */
  Optional<Peak> peak(Image frame) {
    Work work = scratch.borrow();
    try {
      work.load(Pixels.toFloats(frame, 0));
      work.transform();
      correlateRun(filter[0], filter[1], work.spectrum[0], work.spectrum[1]);
      double deviation = Fields.norm(work.spectrum);
      work.fourier.inverse(work.spectrum[0], work.spectrum[1], work.field);
      return peakOf(work.field, deviation);
    } finally {
      scratch.giveBack(work);
    }
  }

  private Optional<Peak> peakOf(float[] correlation, double deviation) {
    int top = topRun(correlation);
    double height = correlation[top] / deviation;
    double[] shift = new double[padded.dimensions()];
    for (int a = 0; a < shift.length; a++) {
      // The vertex of a Gaussian through three points.
      double before = StrictMath.log(correlation[neighbour(top, a, -1)] / correlation[top]);
      double after = StrictMath.log(correlation[neighbour(top, a, 1)] / correlation[top]);
      int size = padded.size(a);
      shift[a] =
          (top / padded.stride(a) % size + size / 2) % size
              - (size >> 1)
              + (before - after) / (2 * (before + after))
              - bias[a];
    }
    return isWithin(top, REACH)
        ? Optional.of(new Peak(shift, height, !hasRival(correlation, top)))
        : Optional.empty();
  }

  private boolean isWithin(int i, double share) {
    return IntStream.range(0, padded.dimensions())
        .allMatch(
            a -> {
              int at = i / padded.stride(a) % padded.size(a);
              return Math.min(at, padded.size(a) - at) < share * padded.size(a);
            });
  }

  private boolean hasRival(float[] correlation, int top) {
    float bound = (float) RIVAL * correlation[top];
    for (int i = 0; i < correlation.length; i++) {
      if (correlation[i] > bound
          && i != top
          && isWithin(i, 2 * REACH)
          && isSummit(correlation, i)) {
        return true;
      }
    }
    return false;
  }

  private boolean isSummit(float[] values, int i) {
    return IntStream.range(0, 2 * padded.dimensions())
        .allMatch(side -> values[neighbour(i, side / 2, side % 2 * 2 - 1)] <= values[i]);
  }

  private int neighbour(int i, int axis, int step) {
    int at = i / padded.stride(axis) % padded.size(axis);
    return i + (Math.floorMod(at + step, padded.size(axis)) - at) * padded.stride(axis);
  }

  private static int topRun(float[] values) {
    int top = 0;
    float highest = values[0];
    for (int i = 0; i < values.length; i++) {
      if (values[i] > highest) {
        highest = values[i];
        top = i;
      }
    }
    return top;
  }

  /** (re, im) times the conjugate of (a, b). */
  private static void correlateRun(float[] a, float[] b, float[] re, float[] im) {
    for (int i = 0; i < re.length; i++) {
      float real = re[i];
      re[i] = a[i] * real + b[i] * im[i];
      im[i] = a[i] * im[i] - b[i] * real;
    }
  }

  private static void fillGapsRun(float[] line, float level) {
    for (int x = 0; x < line.length; x++) {
      if (!(Math.abs(line[x]) <= Float.MAX_VALUE)) {
        line[x] = level;
      }
    }
  }

  private static void subtractRun(float[] line, float level) {
    for (int x = 0; x < line.length; x++) {
      line[x] -= level;
    }
  }

  /**
   * Fades the reference out within the reach of its edges, so that it does not meet those of a
   * frame. A taper on the frames would stay still, and hold back a broad peak.
   */
  private void taper(float[] field) {
    Grid grid = geometry.grid();
    for (int a = 0; a < grid.dimensions(); a++) {
      int size = grid.size(a);
      for (int i = 0; i < field.length; i++) {
        int at = i / padded.stride(a) % padded.size(a);
        double inside = (Math.min(at, size - 1 - at) + 0.5) / (REACH * size);
        double t = Math.max(0, Math.min(1, 2 * inside - 1));
        field[i] *= (float) (t * t * (3 - 2 * t));
      }
    }
  }

  private final class Work {
    final Fourier fourier = new Fourier(padded);
    final float[] field = padded.newField();
    final float[] line = new float[geometry.grid().size(0)];
    final float[][] spectrum = fourier.newSpectrum(1);

    /** Without its mean, which also stands for what is missing. */
    void load(float[] values) {
      Grid grid = geometry.grid();
      float level =
          (float)
              IntStream.range(0, SAMPLES)
                  .mapToDouble(i -> values[(int) ((long) i * values.length / SAMPLES)])
                  .filter(Double::isFinite)
                  .average()
                  .orElse(0);
      if (!padded.hasSize(grid)) {
        Arrays.fill(field, 0);
      }
      for (int row = 0; row < grid.rows(); row++) {
        int y = row % grid.size(1);
        int z = row / grid.size(1);
        System.arraycopy(values, row * line.length, line, 0, line.length);
        fillGapsRun(line, level);
        subtractRun(line, level);
        System.arraycopy(line, 0, field, z * padded.stride(2) + y * padded.size(0), line.length);
      }
    }

    void transform() {
      fourier.forward(field, spectrum[0], spectrum[1]);
    }
  }
}
