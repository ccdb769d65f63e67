package org.diffeoj.fft;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.diffeoj.grid.Grid;
import org.diffeoj.parallel.Parallel;

/** Where each Fourier mode of a grid sits in a spectrum, and its wave vector. */
public final class Modes {
  private final Grid grid;
  private final Grid layout;
  private final float[][] waveNumbers = new float[3][];
  private final float[][] oddWaveNumbers = new float[3][];

  public Modes(Grid grid) {
    this.grid = grid;
    int last = grid.dimensions() - 1;
    layout = grid.withAxis(last, grid.size(last) / 2 + 1);
    for (int a = 0; a < 3; a++) {
      waveNumbers[a] = new float[layout.size(a)];
      oddWaveNumbers[a] = new float[layout.size(a)];
      for (int i = 0; i < layout.size(a); i++) {
        waveNumbers[a][i] = (float) (2 * Math.PI * frequency(a, i) / grid.length(a));
        oddWaveNumbers[a][i] = 2 * i == grid.size(a) ? 0 : waveNumbers[a][i];
      }
    }
  }

  /** The shape of a spectrum's arrays. */
  public Grid layout() {
    return layout;
  }

  /** The wave number at each position along an axis. Not a copy. */
  public float[] waveNumbers(int axis) {
    return waveNumbers[axis];
  }

  /** As {@link #waveNumbers}, with the Nyquist mode zeroed as odd derivatives need. */
  public float[] oddWaveNumbers(int axis) {
    return oddWaveNumbers[axis];
  }

  /** A function of |k|² at every mode. */
  public float[] tabulate(DoubleUnaryOperator function) {
    float[] table = layout.newField();
    Parallel.rows(
        layout.rows(),
        layout.size(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            tabulateRow(function, row, table);
          }
        });
    return table;
  }

  private void tabulateRow(DoubleUnaryOperator function, int row, float[] table) {
    float[] kx = waveNumbers[0];
    float ky = waveNumbers[1][row % layout.size(1)];
    float kz = waveNumbers[2][row / layout.size(1)];
    for (int x = 0; x < kx.length; x++) {
      table[row * kx.length + x] =
          (float) function.applyAsDouble(kx[x] * kx[x] + ky * ky + kz * kz);
    }
  }

  /**
   * Spectral restriction or prolongation: copies the modes that both grids resolve, Nyquist modes
   * excepted, and leaves the rest of {@code out} as it is.
   */
  public void copyShared(float[][] spectrum, Modes target, float[][] out) {
    int nx = layout.size(0);
    int targetNx = target.layout.size(0);
    int band = band(0, target);
    Parallel.rows(
        layout.rows(),
        nx,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            int y = positionIn(target, 1, row % layout.size(1));
            int z = positionIn(target, 2, row / layout.size(1));
            int start = (z * target.layout.size(1) + y) * targetNx;
            for (int c = 0; c < spectrum.length && y >= 0 && z >= 0; c++) {
              System.arraycopy(spectrum[c], row * nx, out[c], start, band + 1);
              System.arraycopy(
                  spectrum[c], (row + 1) * nx - band, out[c], start + targetNx - band, band);
            }
          }
        });
  }

  /** Turns the spectra of fields f(x) into those of f(x + shift), in place. */
  public void advance(float[][] spectrum, double[] shift) {
    int nx = layout.size(0);
    float[] cosX = new float[nx];
    float[] sinX = new float[nx];
    for (int x = 0; x < nx; x++) {
      cosX[x] = (float) StrictMath.cos(oddWaveNumbers[0][x] * shift[0]);
      sinX[x] = (float) StrictMath.sin(oddWaveNumbers[0][x] * shift[0]);
    }
    Parallel.rows(
        layout.rows(),
        nx,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            double phase =
                oddWaveNumbers[1][row % layout.size(1)] * shift[1]
                    + oddWaveNumbers[2][row / layout.size(1)] * shift[2];
            for (int c = 0; c < spectrum.length; c += 2) {
              turn(spectrum[c], spectrum[c + 1], row * nx, phase, cosX, sinX);
            }
          }
        });
  }

  private static void turn(
      float[] re, float[] im, int start, double phase, float[] cosX, float[] sinX) {
    float rowCos = (float) Math.cos(phase);
    float rowSin = (float) Math.sin(phase);
    for (int x = 0, i = start; x < cosX.length; x++, i++) {
      float cos = rowCos * cosX[x] - rowSin * sinX[x];
      float sin = rowSin * cosX[x] + rowCos * sinX[x];
      float real = re[i];
      re[i] = cos * real - sin * im[i];
      im[i] = sin * real + cos * im[i];
    }
  }

  /** Zeroes the modes that {@link #copyShared} never copies. */
  public void dropNyquist(float[][] spectrum) {
    for (int a = 0; a < grid.dimensions(); a++) {
      int stride = layout.stride(a);
      int first = grid.size(a) % 2 == 0 ? grid.size(a) / 2 * stride : layout.points();
      for (int start = first; start < layout.points(); start += stride * layout.size(a)) {
        for (float[] part : spectrum) {
          Arrays.fill(part, start, start + stride, 0);
        }
      }
    }
  }

  private int frequency(int axis, int position) {
    return 2 * position <= grid.size(axis) ? position : position - grid.size(axis);
  }

  private int band(int axis, Modes other) {
    return (Math.min(grid.size(axis), other.grid.size(axis)) - 1) / 2;
  }

  private int positionIn(Modes target, int axis, int position) {
    int frequency = frequency(axis, position);
    return Math.abs(frequency) > band(axis, target)
        ? -1
        : Math.floorMod(frequency, target.grid.size(axis));
  }
}
