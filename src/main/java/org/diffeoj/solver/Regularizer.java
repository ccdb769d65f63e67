package org.diffeoj.solver;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.diffeoj.fft.Modes;
import org.diffeoj.settings.Norm;
import org.diffeoj.settings.Volume;

/**
 * The penalty ½⟨v, R·v⟩ on the velocity. R is βA on the part of a mode across its wave vector. On
 * the part along it, which carries the divergence, R depends on the volume model, so that R⁻¹ is
 * the paper's (βA)⁻¹K.
 */
public record Regularizer(Norm norm, Volume volume, double beta, double betaW, String axes) {
  /** The weight of H¹ beside H² in {@link Norm#BLEND}. */
  private static final double BLEND_H1 = 5e-4;

  /**
   * A share of what stands in for the mean's zero damps it, and more would freeze a plain shift.
   */
  private static final double STIFFEST_MEAN = 100;

  /** With all axes free to move. */
  public Regularizer(Norm norm, Volume volume, double beta, double betaW) {
    this(norm, volume, beta, betaW, "xyz");
  }

  /** Clears the components of a spectrum that the axes rule out. */
  void restrict(float[][] spectrum) {
    for (int c = 0; c < spectrum.length; c++) {
      if (axes.indexOf("xyz".charAt(c / 2)) < 0) {
        Arrays.fill(spectrum[c], 0);
      }
    }
  }

  public Regularizer withBeta(double newBeta) {
    return new Regularizer(norm, volume, newBeta, betaW, axes);
  }

  /** R itself. The mean is not penalised. */
  Symbol operator(Modes modes) {
    return symbol(modes, (k2, r) -> k2 == 0 ? 0 : r);
  }

  /** R^(−1/2), the split preconditioner. Under preserved volume it also projects. */
  public Symbol inverseRoot(Modes modes) {
    return symbol(modes, (k2, r) -> 1 / Math.sqrt(r));
  }

  /** The paper's K = βA·R⁻¹, which turns R·v + b into the paper's reduced gradient. */
  public Symbol projection(Modes modes) {
    return symbol(modes, (k2, r) -> across(k2) / r);
  }

  /** The inverse of R + shift, as the split system sees it. */
  Symbol shiftedInverse(Modes modes, double shift) {
    return symbol(modes, (k2, r) -> r / ((k2 == 0 && shift > 0 ? 0 : r) + shift));
  }

  /** An operator from a function of |k|² and R's eigenvalue; forbidden parts map to zero. */
  private Symbol symbol(Modes modes, DoubleBinaryOperator f) {
    return new Symbol(
        modes,
        this::restrict,
        k2 -> f.applyAsDouble(k2, k2 == 0 ? Math.min(beta, STIFFEST_MEAN) : across(k2)),
        switch (volume) {
          case FREE -> null;
          case PENALIZED -> k2 -> f.applyAsDouble(k2, across(k2) + betaW * k2 * (1 + k2));
          case PRESERVED -> k2 -> 0;
        });
  }

  /** βA's eigenvalue, with the mean's zero replaced by β so that it can be inverted. */
  public double across(double k2) {
    if (k2 == 0) {
      return beta;
    }
    return beta
        * switch (norm) {
          case H1 -> k2;
          case H2 -> k2 * k2;
          case H3 -> k2 * k2 * k2;
          case BLEND -> k2 * (k2 + BLEND_H1);
        };
  }
}
