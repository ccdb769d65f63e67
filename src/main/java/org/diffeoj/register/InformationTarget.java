package org.diffeoj.register;

import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Parallel;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.solver.Target;

/**
 * Mutual information as a least-squares target. Each pixel's target is a step from its deformed
 * value m up the slope of log p(r | m) in the joint histogram, so the two share their gradient.
 */
final class InformationTarget implements Target {
  private static final int BINS = 48;

  /** The σ of the Parzen window, in bins. */
  private static final double WINDOW = 1;

  /** Scales the log-likelihood to the size of the other similarities' squared residuals. */
  private static final double SCALE = 0.01;

  /** Empty bins count as this share of an evenly filled one, so that strays pull on nothing. */
  private static final double FLOOR = 0.02;

  private static final int MAX_SAMPLES = 1 << 17;

  private final float[] reference;
  private final float[] values;
  private final Separable parzen =
      Separable.gaussian(Grid.of(BINS, BINS), Taps.Ends.REPEATED, WINDOW);
  private double weight = 1;

  InformationTarget(float[] reference) {
    this.reference = reference;
    values = reference.clone();
  }

  @Override
  public float[] values() {
    return values;
  }

  @Override
  public double weight() {
    return weight;
  }

  @Override
  public void renew(float[] deformed) {
    float[] joint = parzen.apply(histogram(deformed));
    float[] slope = slopes(joint);
    double information = 0;
    double total = 0;
    for (int bin = 0; bin < joint.length; bin++) {
      information += joint[bin] * slope[bin] * slope[bin];
      total += joint[bin];
    }
    // Fisher's information is the mean curvature of the log-likelihood.
    double curvature = Math.max(1, 1 * information / Math.max(1, total));
    weight = SCALE * curvature;
    float step = (float) (1 / curvature);
    Parallel.points(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            float m = deformed[i];
            float r = reference[i];
            values[i] = Float.isNaN(m + r) ? Float.NaN : m + step * lookUp(slope, bin(m), bin(r));
          }
        });
  }

  /** Rows are the reference's bins, columns the template's. */
  private float[] histogram(float[] deformed) {
    float[] joint = new float[BINS * BINS];
    int stride = deformed.length / MAX_SAMPLES | 1;
    for (int i = 0; i < deformed.length; i += stride) {
      if (!Float.isNaN(deformed[i] + reference[i])) {
        float m = bin(deformed[i]);
        float r = bin(reference[i]);
        int corner = ((int) r) * BINS + (int) m;
        float x = m - (int) m;
        float y = r - (int) r;
        joint[corner] += (1 - x) * (1 - y);
        joint[corner + 1] += x * (1 - y);
        joint[corner + BINS] += (1 - x) * y;
        joint[corner + BINS + 1] += x * y;
      }
    }
    return joint;
  }

  /** ∂/∂m of log p(r | m), per unit of intensity. */
  private static float[] slopes(float[] joint) {
    double[] marginal = new double[BINS];
    for (int bin = 0; bin < joint.length; bin++) {
      marginal[bin % BINS] += joint[bin];
    }
    double[] log = new double[joint.length];
    for (int bin = 0; bin < joint.length; bin++) {
      log[bin] = Math.log(joint[bin] / (marginal[bin % BINS] + 1e-3) + FLOOR / BINS);
    }
    float[] slope = new float[joint.length];
    for (int bin = 0; bin < joint.length; bin++) {
      int below = bin % BINS == 0 ? bin : bin - 1;
      int above = bin % BINS == BINS - 1 ? bin : bin + 1;
      slope[bin] = (float) ((log[above] - log[below]) / 2 * (BINS - 3));
    }
    return slope;
  }

  /** [0, 1] lies one bin inside the histogram; a spline's overshoot is clamped. */
  private static float bin(float intensity) {
    return 1 + (BINS - 3) * (intensity < 0 ? 0 : intensity > 1 ? 1 : intensity);
  }

  private static float lookUp(float[] table, float m, float r) {
    int corner = ((int) r) * BINS + (int) m;
    float x = m - (int) m;
    float low = table[corner] + x * (table[corner + 1] - table[corner]);
    float high = table[corner + BINS] + x * (table[corner + BINS + 1] - table[corner + BINS]);
    return low + (r - (int) r) * (high - low);
  }
}
