package org.diffeoj.map;

import java.util.Arrays;
import org.diffeoj.kernel.KernelChoice;
import org.diffeoj.map.field.PointMap;
import org.diffeoj.map.pixels.Fill;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.parallel.ScratchPool;
import org.diffeoj.transform.Interpolation;
import org.jspecify.annotations.Nullable;

/**
 * Deforms the channels of an image, one plane of the output at a time. It holds only as many planes
 * of the input as fit a budget, and the pixels do not depend on that budget.
 */
public final class Resampler {
  /** What a row counts as in {@link Parallel#rows}, so that 16 rows share their spline sums. */
  static final int ROW_COST = 512;

  /** About so many pixels are resampled in the time that registering one takes. */
  private static final int PIXELS_PER_REGISTERED = 20;

  /** The planes that cubic interpolation reads before and after the one below a position. */
  private static final int BEFORE = 1;

  private static final int AFTER = 2;

  /** The bits of a NaN that no arithmetic gives, and so differs from a gap in the input. */
  private static final int BEYOND = 0x7fd1ff0e;

  private final Source source;
  private final PointMap.OnGrid origins;
  private final int width;
  private final int height;
  private final int depth;
  private final int capacity;
  private final float[] fills;
  private final float[][][] held;
  private final Sampler[] samplers;
  private final int[] size;
  private final ScratchPool<RowSampler> rows;

  /** Of a plane that is cubically interpolated and moved as a whole. */
  private final double @Nullable [] shift;

  /** An image, read plane by plane on the calling thread. */
  @FunctionalInterface
  public interface Source {
    /** The pixels of each channel, with x running fastest. They are not changed. */
    float[][] planes(int z);
  }

  /** Holds up to about {@code budget} bytes of the input, but at least four planes. */
  public Resampler(
      Warp warp,
      Source source,
      int channels,
      Interpolation interpolation,
      double fill,
      long budget) {
    this.source = source;

    size = warp.input().size();
    width = warp.output().size()[0];
    height = warp.output().size()[1];
    depth = size.length == 3 ? size[2] : 1;
    long planeBytes = (long) Float.BYTES * size[0] * size[1] * channels;
    capacity = (int) Math.min(depth, Math.max(BEFORE + 1 + AFTER, budget / planeBytes));
    origins = warp.origins();
    shift = size.length == 2 && interpolation == Interpolation.CUBIC ? origins.shift() : null;
    rows = new ScratchPool<>(() -> new RowSampler(size, width, interpolation));
    if (shift == null) {
      KernelChoice.expect(warp.output().pixels() * channels / PIXELS_PER_REGISTERED);
    }
    held = new float[channels][depth][];
    samplers = new Sampler[channels];
    fills = new float[channels];
    if (fill == Fill.BACKGROUND) {
      hold(depth / 2, depth / 2 + 1);
    }
    for (int c = 0; c < channels; c++) {
      samplers[c] = new Sampler(size, held[c], interpolation);
      fills[c] =
          fill == Fill.BACKGROUND ? Fill.background(held[c][depth / 2], size[0]) : (float) fill;
    }
  }

  /** Writes plane z of the output, one array per channel. */
  public void plane(int z, float[][] out) {
    plane(z, fills, out);
  }

  /** Also returns a copy that is NaN beyond the input. */
  public float[][] planeAndUnfilled(int z, float[][] out) {
    float[] marks = new float[fills.length];
    Arrays.fill(marks, Float.intBitsToFloat(BEYOND));
    float[][] unfilled = new float[out.length][out[0].length];
    plane(z, marks, unfilled);
    for (int c = 0; c < out.length; c++) {
      fillRun(unfilled[c], fills[c], out[c]);
    }
    return unfilled;
  }

  private static void fillRun(float[] unfilled, float fill, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = Float.floatToRawIntBits(unfilled[i]) == BEYOND ? fill : unfilled[i];
    }
  }

  private void plane(int z, float[] beyond, float[][] out) {
    if (shift != null) {
      shiftPlane(shift, beyond, out);
      return;
    }
    int first = 0;
    int last = depth - 1;
    int step = depth;
    if (capacity < depth) {
      ValueRange needed = depthsNeeded(z);
      first = planeBelow(needed.min());
      last = planeBelow(needed.max());
      step = capacity - BEFORE - AFTER;
    }
    for (int from = first; from <= last; from += step) {
      int to = Math.min(last + 1, from + step);
      hold(Math.max(0, from - BEFORE), Math.min(depth, to + AFTER));
      sample(
          z,
          from == first ? Float.NEGATIVE_INFINITY : from,
          to > last ? Float.POSITIVE_INFINITY : to,
          beyond,
          out);
    }
  }

  private void shiftPlane(double[] by, float[] beyond, float[][] out) {
    hold(0, 1);
    Parallel.rows(
        height,
        ROW_COST / 4,
        (from, to) -> {
          for (int c = 0; c < samplers.length; c++) {
            ShiftedPlane plane = new ShiftedPlane(held[c][0], size, by);
            for (int y = from; y < to; y++) {
              plane.sampleRow(y, width, samplers[c], beyond[c], out[c]);
            }
          }
        });
  }

  /** Writes the pixels that come from depths between {@code near} and {@code far}. */
  private void sample(int z, float near, float far, float[] beyond, float[][] out) {
    Parallel.rows(
        height,
        ROW_COST,
        (from, to) -> {
          PointMap.OnGrid.Reader reader = origins.reader(z);
          RowSampler row = rows.borrow();
          for (int y = from; y < to; y++) {
            row.moveTo(reader.row(y), near, far);
            for (int c = 0; c < samplers.length; c++) {
              row.sample(samplers[c], held[c], beyond[c], out[c], y * width);
            }
          }
          rows.giveBack(row);
        });
  }

  private ValueRange depthsNeeded(int z) {
    float[] extremes = new float[2 * height];
    Parallel.rows(
        height,
        ROW_COST,
        (from, to) -> {
          PointMap.OnGrid.Reader reader = origins.reader(z);
          for (int y = from; y < to; y++) {
            double[] depths = reader.row(y)[2];
            extremes[2 * y] = (float) Arrays.stream(depths).min().orElseThrow();
            extremes[2 * y + 1] = (float) Arrays.stream(depths).max().orElseThrow();
          }
        });
    return ValueRange.of(extremes);
  }

  private int planeBelow(float z) {
    return Math.max(0, Math.min(depth - 1, (int) z));
  }

  /** Loads planes {@code from} to {@code to − 1}, and keeps their neighbours as room allows. */
  private void hold(int from, int to) {
    int spare = capacity == depth ? depth : (capacity - (to - from)) / 2;
    for (float[][] channel : held) {
      Arrays.fill(channel, 0, Math.max(0, from - spare), null);
      Arrays.fill(channel, Math.min(depth, to + spare), depth, null);
    }
    for (int z = from; z < to; z++) {
      if (held[0][z] == null) {
        float[][] planes = source.planes(z);
        for (int c = 0; c < held.length; c++) {
          held[c][z] = planes[c];
        }
      }
    }
  }
}
