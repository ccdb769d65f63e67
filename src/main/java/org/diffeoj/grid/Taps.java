package org.diffeoj.grid;

import org.diffeoj.kernel.Kernels;
import org.diffeoj.kernel.Rows;

/** A filter whose every output is a weighted mean of the inputs around some position. */
public final class Taps implements LineFilter {
  private static final double GAUSSIAN_REACH = 3.2;

  private final int[][] sources;
  private final float[][] weights;

  /** What lies beyond the ends of a line. */
  public enum Ends {
    PERIODIC,
    /** The end's value goes on. */
    REPEATED
  }

  /**
   * Where the outputs lie on the input line.
   *
   * @param first the position of output 0, in input cells
   * @param step the distance between outputs, in input cells
   */
  public record Positions(int count, double first, double step) {
    public static Positions nodes(int count) {
      return new Positions(count, 0, 1);
    }

    /** The centres of {@code count} equal cells that together cover {@code length} input cells. */
    public static Positions covering(int length, int count) {
      double step = (double) length / count;
      return new Positions(count, (step - 1) / 2, step);
    }
  }

  /** Gives the weights, in any scale, of taps from this signed distance on. */
  private interface Shape {
    void weigh(double distance, float[] weights);
  }

  private Taps(int length, Ends ends, Positions at, double reach, Shape shape) {
    sources = new int[at.count][];
    weights = new float[at.count][];
    for (int k = 0; k < at.count; k++) {
      double centre = at.first + k * at.step;
      int low = (int) Math.floor(centre - reach) + 1;
      int taps = (int) Math.ceil(centre + reach) - low;
      sources[k] = sourcesRun(length, ends, low, taps);
      // Outputs a whole number of cells apart have the same weights.
      boolean repeats = k > 0 && at.step == Math.rint(at.step) && weights[k - 1].length == taps;
      weights[k] = repeats ? weights[k - 1] : weightsRun(shape, low - centre, taps);
    }
  }

  private static int[] sourcesRun(int length, Ends ends, int low, int taps) {
    int[] sources = new int[taps];
    for (int t = 0; t < taps; t++) {
      sources[t] =
          ends == Ends.PERIODIC
              ? Math.floorMod(low + t, length)
              : Math.max(0, Math.min(length - 1, low + t));
    }
    return sources;
  }

  private static float[] weightsRun(Shape shape, double distance, int taps) {
    float[] weights = new float[taps];
    shape.weigh(distance, weights);
    double total = 0;
    for (float weight : weights) {
      total += weight;
    }
    Rows.scale((float) (1 / total), weights, weights, taps);
    return weights;
  }

  /** Gaussian means, with σ in input cells. Off the nodes, σ should be at least 0.4. */
  public static Taps gaussian(int length, Ends ends, Positions at, double sigma) {
    double reach = Math.max(1.001, GAUSSIAN_REACH * sigma + 0.5);
    double rate = -1 / (2 * sigma * sigma);
    double bend = Math.exp(2 * rate);
    return new Taps(
        length,
        ends,
        at,
        reach,
        (distance, weights) -> {
          // Neighbours differ by a factor that itself falls evenly, so two powers give them all.
          double weight = Math.exp(rate * distance * distance);
          double factor = Math.exp(rate * (2 * distance + 1));
          for (int t = 0; t < weights.length; t++, weight *= factor, factor *= bend) {
            weights[t] = (float) weight;
          }
        });
  }

  /** Linear interpolation; where the outputs are sparser than the inputs, its transpose. */
  public static Taps linear(int length, Ends ends, Positions at) {
    double reach = Math.max(1, at.step);
    return new Taps(
        length,
        ends,
        at,
        reach,
        (distance, weights) -> {
          for (int t = 0; t < weights.length; t++) {
            weights[t] = (float) (reach - Math.abs(distance + t));
          }
        });
  }

  @Override
  public int outputLength() {
    return sources.length;
  }

  @Override
  public void apply(float[][] in, float[][] out, int width) {
    Kernels kernels = Kernels.active();
    for (int k = 0; k < sources.length; k++) {
      int[] source = sources[k];
      float[] w = weights[k];
      int t = 2 - w.length % 2;
      if (t == 1) {
        Rows.scale(w[0], in[source[0]], out[k], width);
      } else {
        kernels.combine(w[0], in[source[0]], w[1], in[source[1]], out[k], width);
      }
      for (; t < w.length; t += 2) {
        kernels.addTwo(w[t], in[source[t]], w[t + 1], in[source[t + 1]], out[k], width);
      }
    }
  }
}
