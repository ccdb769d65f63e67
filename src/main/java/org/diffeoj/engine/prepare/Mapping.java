package org.diffeoj.engine.prepare;

import org.diffeoj.map.Affine;
import org.diffeoj.map.Velocity;
import org.jspecify.annotations.Nullable;

/**
 * The map found so far, which each stage takes and hands on: alignment ∘ exp(−velocity), from
 * positions along the reference's axes to those along the template's.
 *
 * @param velocity null while there is no flow
 */
public record Mapping(Affine alignment, @Nullable Velocity velocity) {
  public static Mapping of(Affine alignment) {
    return new Mapping(alignment, null);
  }
}
