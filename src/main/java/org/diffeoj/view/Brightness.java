package org.diffeoj.view;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.diffeoj.engine.similarity.Correlation;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;

/**
 * An image made fit to compare by eye with any other: the mean of its channels, from about 0 to 1,
 * and bright on dark if the reference was a stain on white.
 */
public final class Brightness {
  private static final int SAMPLES_PER_AXIS = 48;
  private static final int PLANES_SAMPLED = 4;
  private static final double SATURATED = 0.005;

  private static final float ON_WHITE = 0.7f;
  private static final double OPPOSITE = -0.5;
  private static final int LEVELS = 255;
  private static final int QUANTILES = 16;
  private static final int TURNS = 3;
  private static final double SHARED = 0.85;

  private final Geometry geometry;
  private final float[][] planes;
  private final float low;
  private final float high;

  /** From 0 to 1, how bright the image's rim is. */
  private final float rim;

  private boolean inverted;

  /** The two images of a registration. */
  public record Pair(Brightness reference, Brightness template, float[] evening) {
    /**
     * The reference in magenta and the template in green. The template gets the reference's spread
     * of brightness, so that a match is grey in any two stains.
     */
    int[] overlay(float[] still, float[] moved) {
      float[] evened = new float[moved.length];
      for (int i = 0; i < moved.length; i++) {
        evened[i] = Float.isNaN(moved[i]) ? 0 : evening[level(moved[i])];
      }
      return Colours.overlay(still, evened);
    }

    /** The same from the sums of each image's channels, which are overwritten. */
    public int[] overlayOfSums(float[] still, float[] moved) {
      reference.normalise(still);
      template.normalise(moved);
      return overlay(still, moved);
    }
  }

  private Brightness(Image image) {
    geometry = image.geometry();
    planes = new float[geometry.grid().size(2)][];
    for (int z = 0; z < planes.length; z++) {
      planes[z] = sumOfChannels(image, z);
    }
    float[] all = sample(false);
    boolean sparse = quantile(all, SATURATED) == quantile(all, 1 - SATURATED);
    // A sparse image can have all that it shows among the saturated pixels.
    low = quantile(all, sparse ? 0 : SATURATED);
    float top = quantile(all, sparse ? 1 : 1 - SATURATED);
    high = top > low ? top : low + 1;
    rim = (quantile(sample(true), 0.5) - low) / (high - low);
  }

  /**
   * Both are inverted or neither is, unless one is the other's negative where they lie on each
   * other.
   */
  public static Pair of(Image referenceImage, Image templateImage, DeformationMap transform) {
    Brightness reference = new Brightness(referenceImage);
    Brightness template = new Brightness(templateImage);
    int[] size = transform.reference().size();
    Arrays.setAll(size, a -> Math.min(size[a], a < 2 ? SAMPLES_PER_AXIS : PLANES_SAMPLED));
    Geometry small = Geometry.of(size);
    int depth = small.grid().size(2);
    boolean opposite =
        Correlation.of(
                    reference.on(small).joined(depth),
                    template.through(transform, small).joined(depth))
                .coefficient()
            < OPPOSITE;
    reference.inverted = reference.rim > ON_WHITE;
    template.inverted = reference.inverted != opposite;
    return new Pair(
        reference,
        template,
        evening(
            reference.on(small).joined(depth), template.through(transform, small).joined(depth)));
  }

  /** Matches quantiles in turns, each without the pixels that differ most: one image's own. */
  private static float[] evening(float[] still, float[] moved) {
    int[] both =
        IntStream.range(0, still.length).filter(i -> Float.isFinite(still[i] + moved[i])).toArray();
    float[] table = matchQuantiles(still, moved, new int[0]);
    for (int turn = 0; turn < TURNS; turn++) {
      float[] last = table;
      int[] shared =
          IntStream.of(both)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> Math.abs(still[i] - last[level(moved[i])])))
              .limit(Math.round(SHARED * both.length))
              .mapToInt(i -> i)
              .toArray();
      table = matchQuantiles(still, moved, shared);
    }
    return table;
  }

  private static int level(float brightness) {
    return Math.max(0, Math.min(LEVELS, Math.round(LEVELS * brightness)));
  }

  /** For each level of the template, the reference's at the same quantile of these pixels. */
  private static float[] matchQuantiles(float[] still, float[] moved, int[] both) {
    double[] from = IntStream.of(both).mapToDouble(i -> moved[i]).sorted().toArray();
    double[] to = IntStream.of(both).mapToDouble(i -> still[i]).sorted().toArray();
    NavigableMap<Double, Double> knots = new TreeMap<>(Map.of(0.0, 0.0, 1.0, 1.0));
    for (int q = 1; q < QUANTILES && both.length > 4 * QUANTILES; q++) {
      knots.putIfAbsent(from[q * both.length / QUANTILES], to[q * both.length / QUANTILES]);
    }
    float[] table = new float[LEVELS + 1];
    for (int level = 0; level <= LEVELS; level++) {
      double value = (double) level / LEVELS;
      Map.Entry<Double, Double> below = knots.floorEntry(value);
      Map.Entry<Double, Double> above = knots.ceilingEntry(value);
      table[level] =
          (float)
              (below.getValue()
                  + (above.getValue() - below.getValue())
                      * (value - below.getKey())
                      / Math.max(1e-9, above.getKey() - below.getKey()));
    }
    return table;
  }

  /** The planes of the image, seen through a transform on a grid that covers its reference. */
  Planes through(DeformationMap transform, Geometry grid) {
    return through(Composition.of(transform).warp(geometry, grid));
  }

  Planes through(Warp warp) {
    Resampler resampler =
        new Resampler(
            warp,
            z -> new float[][] {planes[z]},
            1,
            Interpolation.LINEAR,
            Double.NaN,
            Long.MAX_VALUE);
    return z -> {
      float[][] out = {new float[warp.output().grid().stride(2)]};
      resampler.plane(z, out);
      normalise(out[0]);
      return out[0];
    };
  }

  /** The planes of the image itself, on a grid that covers it. */
  Planes on(Geometry grid) {
    return through(DeformationMap.identity(geometry), grid);
  }

  private void normalise(float[] values) {
    float black = inverted ? high : low;
    float gain = (inverted ? -1 : 1) / (high - low);
    for (int i = 0; i < values.length; i++) {
      values[i] = gain * (values[i] - black);
    }
  }

  private static float[] sumOfChannels(Image image, int z) {
    float[] sum = Pixels.plane(image, 0, z);
    for (int c = 1; c < image.channels().size(); c++) {
      float[] channel = Pixels.plane(image, c, z);
      for (int i = 0; i < sum.length; i++) {
        sum[i] += channel[i];
      }
    }
    return sum;
  }

  /** Finite values from a coarse lattice, or only from its rim, in ascending order. */
  private float[] sample(boolean rim) {
    int[] size = geometry.size();
    int last = SAMPLES_PER_AXIS - 1;
    int layers = Math.min(planes.length, PLANES_SAMPLED);
    float[] values = new float[layers * SAMPLES_PER_AXIS * SAMPLES_PER_AXIS];
    int count = 0;
    for (int k = 0; k < layers; k++) {
      float[] plane = planes[(2 * k + 1) * planes.length / (2 * layers)];
      for (int j = 0; j <= last; j++) {
        for (int i = 0; i <= last; i += rim && j % last != 0 ? last : 1) {
          values[count] = plane[j * (size[1] - 1) / last * size[0] + i * (size[0] - 1) / last];
          count += Float.isFinite(values[count]) ? 1 : 0;
        }
      }
    }
    Arrays.sort(values, 0, count);
    return Arrays.copyOf(values, count);
  }

  private static float quantile(float[] sorted, double share) {
    return sorted.length == 0 ? 0 : sorted[(int) Math.round(share * (sorted.length - 1))];
  }
}
