package org.diffeoj.solver;

import java.util.SplittableRandom;
import org.diffeoj.fft.Fourier;

/** The one random vector that estimates start from. Its seed is fixed, so runs repeat. */
public final class Probe {
  private static final long SEED = 2017;

  private Probe() {}

  /** The spectrum of a vector field whose entries are ±1. */
  public static float[][] whiteNoise(Fourier fourier) {
    SplittableRandom random = new SplittableRandom(SEED);
    float[][] noise = fourier.grid().newVectorField();
    for (float[] component : noise) {
      for (int i = 0; i < component.length; i++) {
        component[i] = 1 - (random.nextInt() & 2);
      }
    }
    float[][] spectrum = fourier.newVectorSpectrum();
    fourier.forward(noise, spectrum);
    return spectrum;
  }
}
