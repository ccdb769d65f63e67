package org.diffeoj.engine.similarity;

import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.solver.Target;

/**
 * A similarity in the form that the solver needs: a least-squares distance between features of the
 * two images. A new one is one implementation, and a line in {@link #of}.
 */
public interface Metric {
  /** The similarity that the plan has settled on. */
  static Metric of(Plan plan, int channel) {
    return switch (plan.similarity(channel)) {
      case INTENSITY, LABELS -> new Metric() {};
      case LOCAL_CONTRAST -> new LocalContrast(plan.brightnessShare(), plan.templateLevels());
      case MUTUAL_INFORMATION -> new MutualInformation(false);
      case AUTO -> throw new IllegalArgumentException("The plan's similarity is not settled");
    };
  }

  /** What is compared of a channel whose values lie in [0, 1]. By default, those values. */
  default Raster features(Raster image) {
    return image;
  }

  /** The same of one of the template's channels. */
  default Raster templateFeatures(Raster image, int channel) {
    return features(image);
  }

  /** This similarity, for a channel whose two images have noise of these σ. */
  default Metric underNoise(int channel, double reference, double template) {
    return this;
  }

  /** This similarity, blind to shading. */
  default Metric ofDetail() {
    return this;
  }

  /** The cost of differing from the reference's features; {@code share} is this channel's part. */
  default Target target(Raster reference, double share) {
    return new Target.Fixed(reference.values(), share);
  }

  /** Whether a constant background says nothing, so that it may be skipped. */
  default boolean ignoresBackground() {
    return false;
  }

  /** A step that lowers the objective by less than this share ends a level. */
  default double leastGain() {
    return Tuning.LEAST_GAIN;
  }
}
