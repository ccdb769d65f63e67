package org.diffeoj.engine.similarity;

import org.diffeoj.engine.Tuning;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.solver.Target;

/**
 * Mutual information as a least-squares target. The cost is the entropy of the reference's value r
 * given the deformed template's value m. Each pixel's target is a step from m up the slope of log
 * p(r | m) in the joint histogram, so that the squared residual has the same gradient.
 */
final class InformationTarget implements Target {

  private final float[] reference;
  private final float[] values;
  private final double scale;
  private final int bins;
  private final float[] pixelWeights;
  private final Separable parzen;
  private final Separable neighbourhood;
  private double constant;

  /** The reference lies in [0, 1]; {@code share} is this channel's share of the whole cost. */
  InformationTarget(float[] reference, double share) {
    this.reference = reference;
    values = reference.clone();
    pixelWeights = new float[reference.length];
    scale = share * Tuning.ENTROPY_SCALE;
    bins =
        Tuning.MIN_CELLS
            + (int) (Tuning.BIN_RATE * Math.cbrt(Math.min(Tuning.SMALL / 2, reference.length)));
    parzen = Separable.gaussian(Grid.of(bins, bins), Taps.Ends.REPEATED, Tuning.SMOOTHING);
    neighbourhood = Separable.gaussian(Grid.of(bins, bins), Taps.Ends.REPEATED, Tuning.WINDOW);
  }

  @Override
  public float[] values() {
    return values;
  }

  @Override
  public double weight() {
    return scale;
  }

  @Override
  public float[] pixelWeights() {
    return pixelWeights;
  }

  @Override
  public double cost(double squaredResidual) {
    return constant + weight() * squaredResidual / 2;
  }

  @Override
  public void renew(float[] deformed) {
    int stride = deformed.length / (Tuning.SMALL / 2) | 1;
    float[] joint = parzen.apply(histogram(deformed, stride));
    double[] log = logConditional(joint);
    float[] slope = new float[joint.length];
    double entropy = 0;
    for (int bin = 0; bin < joint.length; bin++) {
      int below = bin % bins == 0 ? bin : bin - 1;
      int above = bin % bins == bins - 1 ? bin : bin + 1;
      slope[bin] = (float) ((log[above] - log[below]) / 2 * (bins - 3));
      entropy -= joint[bin] * log[bin];
    }
    float[] curvature = curvature(joint, slope);
    double squaredSteps =
        Parallel.sum(values.length, 1, (from, to) -> aim(deformed, slope, curvature, from, to));
    constant = scale * (stride * entropy - squaredSteps / 2);
  }

  /** Fisher's information, the mean squared slope, in each part of the histogram. */
  private float[] curvature(float[] joint, float[] slope) {
    float[] information = new float[joint.length];
    Fields.multiply(slope, slope, information);
    Fields.multiply(joint, information, information);
    double mean = Math.max(1, Fields.mean(information) / (Fields.mean(joint) + 1e-9));
    float[] counts = neighbourhood.apply(joint);
    float[] curvature = neighbourhood.apply(information);
    for (int bin = 0; bin < joint.length; bin++) {
      double local = (curvature[bin] + 0.01 * mean) / (counts[bin] + 0.01);
      curvature[bin] = (float) (local + Tuning.MIN_CURVATURE * mean);
    }
    return curvature;
  }

  /** Sets the targets of some pixels, and returns their squared residual. */
  private double aim(float[] deformed, float[] slope, float[] curvature, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      values[i] = Float.NaN;
      if (!Float.isNaN(deformed[i] + reference[i])) {
        float m = bin(deformed[i]);
        float r = bin(reference[i]);
        pixelWeights[i] = lookUp(curvature, m, r);
        float step = lookUp(slope, m, r) / pixelWeights[i];
        values[i] = deformed[i] + step;
        sum += pixelWeights[i] * step * step;
      }
    }
    return sum;
  }

  /** Rows are the reference's bins, columns the template's. */
  private float[] histogram(float[] deformed, int stride) {
    float[] joint = new float[bins * bins];
    for (int i = 0; i < deformed.length; i += stride) {
      if (!Float.isNaN(deformed[i] + reference[i])) {
        float m = bin(deformed[i]);
        float r = bin(reference[i]);
        int corner = corner(m, r);
        float x = m - (int) m;
        float y = r - (int) r;
        joint[corner] += (1 - x) * (1 - y);
        joint[corner + 1] += x * (1 - y);
        joint[corner + bins] += (1 - x) * y;
        joint[corner + bins + 1] += x * y;
      }
    }
    return joint;
  }

  private double[] logConditional(float[] joint) {
    double[] marginal = new double[bins];
    for (int bin = 0; bin < joint.length; bin++) {
      marginal[bin % bins] += joint[bin];
    }
    double[] log = new double[joint.length];
    for (int bin = 0; bin < joint.length; bin++) {
      log[bin] =
          StrictMath.log(joint[bin] / (marginal[bin % bins] + 1e-3) + Tuning.BIN_FLOOR / bins);
    }
    return log;
  }

  /** [0, 1] lies one bin inside the histogram; a spline's overshoot is clamped. */
  private float bin(float intensity) {
    return 1 + (bins - 3) * (intensity < 0 ? 0 : intensity > 1 ? 1 : intensity);
  }

  private int corner(float m, float r) {
    return bins * ((int) r) + (int) m;
  }

  private float lookUp(float[] table, float m, float r) {
    int corner = corner(m, r);
    float x = m - (int) m;
    float low = table[corner] + x * (table[corner + 1] - table[corner]);
    float high = table[corner + bins] + x * (table[corner + bins + 1] - table[corner + bins]);
    return low + (r - (int) r) * (high - low);
  }
}
