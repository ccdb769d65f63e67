package org.diffeoj.workflow.locate;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of how the sections were cut.
 *
 * @param axes of the volume, across which they may lie
 * @param spacing in the sections' unit, or NaN
 * @param mirrored whether most show the volume's planes as mirror images; null if that is to be
 *     found
 */
public record Cutting(List<Integer> axes, double spacing, @Nullable Boolean mirrored) {
  boolean allows(Fit fit) {
    return mirrored == null || mirrored == fit.isMirrored();
  }
}
