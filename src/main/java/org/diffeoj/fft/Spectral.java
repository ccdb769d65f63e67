package org.diffeoj.fft;

import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.parallel.Parallel;

/** Derivatives and resampling of periodic fields through their spectra. One caller at a time. */
public final class Spectral {
  private final Fourier fourier;
  private final float[][] spectrum;
  private final float[][] derivative;

  public Spectral(Fourier fourier) {
    this.fourier = fourier;
    spectrum = fourier.newSpectrum(1);
    derivative = fourier.newSpectrum(1);
  }

  public Grid grid() {
    return fourier.grid();
  }

  public void gradient(float[] field, float[][] out) {
    fourier.forward(field, spectrum[0], spectrum[1]);
    for (int a = 0; a < out.length; a++) {
      Fields.clear(derivative);
      addDerivative(a);
      fourier.inverse(derivative[0], derivative[1], out[a]);
    }
  }

  public void divergence(float[][] field, float[] out) {
    Fields.clear(derivative);
    for (int a = 0; a < field.length; a++) {
      fourier.forward(field[a], spectrum[0], spectrum[1]);
      addDerivative(a);
    }
    fourier.inverse(derivative[0], derivative[1], out);
  }

  /** The field on another grid of the same domain, with the modes that both resolve. */
  public float[] resample(float[] field, Fourier target) {
    fourier.forward(field, spectrum[0], spectrum[1]);
    float[][] shared = target.newSpectrum(1);
    fourier.modes().copyShared(spectrum, target.modes(), shared);
    float[] out = target.grid().newField();
    target.inverse(shared[0], shared[1], out);
    return out;
  }

  /** derivative += i·k · spectrum */
  private void addDerivative(int axis) {
    Grid layout = fourier.modes().layout();
    float[] k = fourier.modes().oddWaveNumbers(axis);
    int nx = layout.size(0);
    int ny = layout.size(1);
    Parallel.rows(
        layout.rows(),
        nx,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int position = axis == 0 ? 0 : axis == 1 ? row % ny : row / ny;
            addRow(k, position, axis == 0 ? 1 : 0, row * nx, nx);
          }
        });
  }

  private void addRow(float[] k, int position, int step, int start, int length) {
    float[] re = spectrum[0];
    float[] im = spectrum[1];
    float[] outRe = derivative[0];
    float[] outIm = derivative[1];
    for (int i = start, p = position; i < start + length; i++, p += step) {
      outRe[i] -= k[p] * im[i];
      outIm[i] += k[p] * re[i];
    }
  }
}
