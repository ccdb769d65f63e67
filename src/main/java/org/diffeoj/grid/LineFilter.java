package org.diffeoj.grid;

/** A linear map from one line of values to another, applied to a whole tile (see {@link Lines}). */
public interface LineFilter {
  int outputLength();

  /** Filters the first {@code width} lines of a tile. It may overwrite {@code in}. */
  void apply(float[][] in, float[][] out, int width);
}
