package org.diffeoj.engine.solve;

import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.prepare.Schedule;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.similarity.BlockScale;
import org.diffeoj.engine.similarity.Contrast;
import org.diffeoj.engine.similarity.Metric;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.settings.Similarity;
import org.diffeoj.space.Affine;

/**
 * A pre-aligned pair, and what of it is compared.
 *
 * @param plan with a definite similarity
 * @param detail whether outline and shading are left out. They guide a flow best where they belong
 *     to the specimen, and mislead it where they belong to the instrument.
 */
public record Problem(Plan plan, ImagePair images, Affine alignment, boolean detail) {
  /** With the similarity that the settings give, or else the likeliest. */
  public static Problem of(Plan plan, ImagePair images, Affine alignment) {
    Plan matched =
        plan.templateLevels().isEmpty() ? Contrast.matched(plan, images, alignment) : plan;
    boolean open = plan.settings().similarity() == Similarity.AUTO && plan.similarities().isEmpty();
    return new Problem(
        open ? matched.comparing(Contrast.likeliest(images, alignment)) : matched,
        images,
        alignment,
        false);
  }

  Metric metric(int channel) {
    return detail ? Metric.of(plan, channel).ofDetail() : Metric.of(plan, channel);
  }

  public Schedule schedule() {
    return plan.schedule(images);
  }

  /** The finest first. */
  public List<Level> levels() {
    return schedule().levels();
  }

  /**
   * The index of the coarsest level that shows detail. It is not the finest, if there is another.
   */
  public int trialLevel() {
    List<Level> levels = levels();
    double cell =
        Overlay.cell(
            images, ImagePair.scale(alignment), BlockScale.middle(alignment.dimensions()).cells());
    int index = Math.min(1, levels.size() - 1);
    while (index + 1 < levels.size() && levels.get(index + 1).cell() < Math.sqrt(2) * cell) {
      index++;
    }
    return index;
  }

  /** The pixels of the next finer level, with about as few nodes. */
  public Level scoringLevel() {
    Level finer = levels().get(Math.max(0, trialLevel() - 1));
    return finer.withWiderNodes(images.referenceLattice());
  }

  public Level levelAboveTrial() {
    List<Level> levels = levels();
    return levels.get(Math.min(levels.size() - 1, trialLevel() + 1));
  }

  public Problem ofDetail() {
    return new Problem(plan, images, alignment, true);
  }

  public Problem byOtherSimilarity() {
    boolean mutual = plan.settings().similarity() == Similarity.MUTUAL_INFORMATION;
    return new Problem(
        plan.comparing(mutual ? Similarity.LOCAL_CONTRAST : Similarity.MUTUAL_INFORMATION),
        images,
        alignment,
        detail);
  }

  public Problem from(Affine other) {
    return new Problem(plan, images, other, detail);
  }

  public Problem with(Landmarks landmarks) {
    return new Problem(plan, images.with(landmarks), alignment, detail);
  }

  /** Whether the alignment alone can be the result of a run that may bend. */
  public boolean mayStayLinear() {
    return plan.protocol().inexact()
        && plan.freedom().isPresent()
        && images.landmarks().count() == 0;
  }

  /** Whether this β leaves the alignment without a flow. */
  public boolean staysLinear(double beta) {
    return beta >= Tuning.NO_FLOW_BETA && mayStayLinear();
  }

  /** Another pair, compared in the same way. */
  public Problem like(Plan otherPlan, ImagePair others, Affine otherAlignment) {
    Problem other = of(otherPlan.comparing(plan.settings().similarity()), others, otherAlignment);
    return detail ? other.ofDetail() : other;
  }

  public DeformationMap transformOf(VelocitySpectrum velocity) {
    return images.transformOf(new Mapping(alignment, velocity.toVelocity()));
  }
}
