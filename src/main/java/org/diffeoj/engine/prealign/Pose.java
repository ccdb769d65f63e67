package org.diffeoj.engine.prealign;

import java.util.function.Supplier;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.Velocity;
import org.jspecify.annotations.Nullable;

/**
 * What the pre-alignment found.
 *
 * @param sure whether blocks leave no doubt of it
 * @param mirrorRefused whether a mirror image, which the settings do not allow, fits much better
 * @param chance how much evidence a search this wide finds by chance alone
 * @param wider goes on with the costly sweeps, if they were left out although no pose convinced
 */
public record Pose(
    Mapping mapping,
    boolean sure,
    boolean mirrorRefused,
    double chance,
    @Nullable Supplier<Pose> wider) {
  /** One that was not searched for. */
  public Pose(Mapping mapping) {
    this(mapping, true, false, 0, null);
  }

  /** A start that does not bend still needs the coarsest levels, so it keeps no flow. */
  public static Pose given(Mapping start, ImagePair images) {
    Velocity flow = start.velocity();
    boolean bends =
        flow != null
            && Fields.maxAbs(flow.components())
                > Tuning.SETTLED * images.referenceLattice().finestSpacing();
    return new Pose(bends ? start : Mapping.of(start.alignment()));
  }

  /** With the two images exchanged. It must have no flow. */
  Pose inverse() {
    Supplier<Pose> further = wider;
    return new Pose(
        Mapping.of(mapping.alignment().inverse()),
        sure,
        mirrorRefused,
        chance,
        further == null ? null : () -> further.get().inverse());
  }
}
