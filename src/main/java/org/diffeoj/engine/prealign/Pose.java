package org.diffeoj.engine.prealign;

import java.util.List;
import java.util.function.Supplier;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Freedom;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.settings.Model;
import org.diffeoj.space.Affine;
import org.jspecify.annotations.Nullable;

/**
 * What the pre-alignment found.
 *
 * @param rivals the next best alignments, unless blocks leave no doubt of this one
 * @param mirrorRefused whether a mirror image, which the settings do not allow, fits much better
 * @param chance how much evidence a search this wide finds by chance alone
 * @param wider goes on with the costly sweeps, if they were left out although no pose convinced
 */
public record Pose(
    Mapping mapping,
    List<Affine> rivals,
    boolean mirrorRefused,
    double chance,
    @Nullable Supplier<Pose> wider) {
  /** One that was not searched for. */
  public Pose(Mapping mapping) {
    this(mapping, List.of(), false, 0, null);
  }

  /** A start that does not bend still needs the coarsest levels, so it keeps no flow. */
  public static Pose given(Mapping start, Plan plan, ImagePair images) {
    Affine alignment =
        new Freedom(Model.AFFINE, plan.settings().axes())
            .restricted(start.alignment(), images.placed());
    Velocity flow = start.velocity();
    boolean bends =
        flow != null
            && Fields.maxAbs(flow.components())
                > Tuning.SETTLED * images.referenceLattice().finestSpacing();
    return new Pose(new Mapping(alignment, bends ? flow : null));
  }

  /** With the two images exchanged. It must have no flow. */
  Pose inverse() {
    Supplier<Pose> further = wider;
    return new Pose(
        Mapping.of(mapping.alignment().inverse()),
        rivals.stream().map(Affine::inverse).toList(),
        mirrorRefused,
        chance,
        further == null ? null : () -> further.get().inverse());
  }
}
