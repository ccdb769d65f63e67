package org.diffeoj.solver;

import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.diffeoj.fft.Modes;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.parallel.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * A symmetric operator on a vector field's spectrum that treats each mode alone: it scales the part
 * across the wave vector k by one function of |k|², and the part along k by another.
 */
public final class Symbol {
  private final Modes modes;
  private final Consumer<float[][]> restriction;
  private final float[] across;
  private final float @Nullable [] along;

  /** Without {@code along}, both parts are scaled alike. */
  Symbol(
      Modes modes,
      Consumer<float[][]> restriction,
      DoubleUnaryOperator across,
      @Nullable DoubleUnaryOperator along) {
    this.modes = modes;
    this.restriction = restriction;
    this.across = modes.tabulate(across);
    this.along = along == null ? null : modes.tabulate(along);
  }

  /** Applies itself to {@code out} in place, and adds y. */
  void applyAndAdd(float[][] y, float[][] out) {
    if (along == null) {
      Fields.multiplyAndAdd(across, y, out);
      restriction.accept(out);
    } else {
      apply(out, out);
      Fields.add(1, y, out);
    }
  }

  /** {@code out} may be {@code x}. */
  public void apply(float[][] x, float[][] out) {
    float[] longitudinal = along;
    if (longitudinal == null) {
      Fields.multiply(across, x, out);
      restriction.accept(out);
      return;
    }
    Grid layout = modes.layout();
    Parallel.rows(
        layout.rows(),
        layout.size(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            applyToRow(row, 0, longitudinal, x, out);
            applyToRow(row, 1, longitudinal, x, out);
          }
        });
  }

  /** Uses the wave numbers of the spectral divergence, so that a projection zeroes it exactly. */
  private void applyToRow(int row, int part, float[] longitudinal, float[][] x, float[][] out) {
    Grid layout = modes.layout();
    boolean hasZ = layout.dimensions() == 3;
    float[] kx = modes.oddWaveNumbers(0);
    float ky = modes.oddWaveNumbers(1)[row % layout.size(1)];
    float kz = modes.oddWaveNumbers(2)[row / layout.size(1)];
    for (int j = 0, i = row * kx.length; j < kx.length; j++, i++) {
      float vx = x[part][i];
      float vy = x[2 + part][i];
      float vz = hasZ ? x[4 + part][i] : 0;
      float k2 = kx[j] * kx[j] + ky * ky + kz * kz;
      float share = k2 == 0 ? 0 : (kx[j] * vx + ky * vy + kz * vz) / k2;
      float extra = share * (longitudinal[i] - across[i]);
      out[part][i] = across[i] * vx + extra * kx[j];
      out[2 + part][i] = across[i] * vy + extra * ky;
      if (hasZ) {
        out[4 + part][i] = across[i] * vz + extra * kz;
      }
    }
  }
}
