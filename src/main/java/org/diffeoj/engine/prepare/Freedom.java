package org.diffeoj.engine.prepare;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.diffeoj.settings.Model;
import org.diffeoj.space.Affine;

/**
 * The linear maps that a pose may be: of a model, and moving only along some of the reference's
 * axes.
 */
public record Freedom(Model model, String axes) {
  public Freedom(Model model) {
    this(model, "xyz");
  }

  public Freedom with(Model other) {
    return new Freedom(other, axes);
  }

  public boolean moves(int axis) {
    return axes.indexOf("xyz".charAt(axis)) >= 0;
  }

  public boolean isWhole(int dimensions) {
    return IntStream.range(0, dimensions).allMatch(this::moves);
  }

  /** Whether a map of reference positions, but for its shift, leaves the other axes alone. */
  public boolean allows(Affine map) {
    int d = map.dimensions();
    return IntStream.range(0, d * d)
        .allMatch(
            i -> moves(i / d) || Math.abs(map.get(i / d, i % d) - (i / d == i % d ? 1 : 0)) < 1e-6);
  }

  /** A map of reference positions, less what it does along the other axes. */
  public Affine restricted(Affine map) {
    int d = map.dimensions();
    double[] matrix = map.matrix();
    Arrays.setAll(matrix, i -> moves(i / d) ? matrix[i] : i / d == i % d ? 1 : 0);
    return Affine.of(
        matrix, IntStream.range(0, d).mapToDouble(a -> moves(a) ? map.shift(a) : 0).toArray());
  }

  /** The same of an alignment, which comes before the images' own placement. */
  public Affine restricted(Affine alignment, Affine placed) {
    return isWhole(placed.dimensions())
        ? alignment
        : restricted(alignment.then(placed.inverse())).then(placed);
  }
}
