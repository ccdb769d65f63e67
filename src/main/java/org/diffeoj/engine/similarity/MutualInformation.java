package org.diffeoj.engine.similarity;

import org.diffeoj.solver.Target;

/** Asks only that brightness in one image predict brightness in the other. */
final class MutualInformation implements Measure {
  @Override
  public Target target(float[] reference, double share) {
    return new InformationTarget(reference, share);
  }

  /** Most of an entropy is noise that no deformation can remove. */
  @Override
  public double leastGain() {
    return 1e-4;
  }

  /** A histogram adapts to the deformation. */
  @Override
  public double hiddenNoise() {
    return 3;
  }
}
