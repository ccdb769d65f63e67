package org.diffeoj.krylov;

/** A linear map on vectors that are stored as several arrays of equal length. */
@FunctionalInterface
public interface LinearOperator {
  /** Overwrites {@code out}, which is never {@code x}, and leaves {@code x} unchanged. */
  void apply(float[][] x, float[][] out);
}
