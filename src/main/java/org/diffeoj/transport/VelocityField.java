package org.diffeoj.transport;

import org.diffeoj.fft.Spectral;

/** A velocity in space, with its divergence computed when it is first needed. */
public final class VelocityField {
  private final Spectral spectral;
  private final float[] divergence;
  private float[][] components = {};
  private boolean divergenceKnown;

  public VelocityField(Spectral spectral) {
    this.spectral = spectral;
    divergence = spectral.grid().newField();
  }

  /** Keeps the arrays themselves; set them again after changing them. */
  public VelocityField set(float[][] velocity) {
    components = velocity;
    divergenceKnown = false;
    return this;
  }

  float[][] components() {
    return components;
  }

  float[] divergence() {
    if (!divergenceKnown) {
      spectral.divergence(components, divergence);
      divergenceKnown = true;
    }
    return divergence;
  }
}
