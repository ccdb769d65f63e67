package org.diffeoj.engine.prealign;

import java.util.List;
import java.util.function.Supplier;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.map.Affine;
import org.jspecify.annotations.Nullable;

/**
 * What the pre-alignment found.
 *
 * @param rivals other alignments, if none convinced, for a flow to choose from
 * @param mirrorRefused whether a mirror image, which the settings do not allow, fits much better
 * @param handicap how much evidence a search this wide finds by chance alone
 * @param wider goes on with the costly sweeps, if they were left out although no pose convinced
 */
public record Pose(
    Mapping mapping,
    List<Affine> rivals,
    boolean mirrorRefused,
    double handicap,
    @Nullable Supplier<Pose> wider) {
  /** One that was not searched for. */
  public Pose(Mapping mapping) {
    this(mapping, List.of(), false, 0, null);
  }
}
