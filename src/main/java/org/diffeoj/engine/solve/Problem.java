package org.diffeoj.engine.solve;

import java.util.List;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.prepare.Schedule;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.similarity.Agreement;
import org.diffeoj.engine.similarity.Measure;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.similarity.Round;
import org.diffeoj.map.Affine;

/** A pre-aligned pair, and what of it is compared. */
record Problem(Plan plan, ImagePair images, Affine alignment, Approach approach) {

  Measure measure() {
    return detail() ? Measure.of(plan).ofDetail() : Measure.of(plan);
  }

  Schedule schedule() {
    return plan.schedule(images);
  }

  boolean detail() {
    return approach == Approach.DETAIL;
  }

  Problem by(Approach other) {
    return new Problem(plan, images, alignment, other);
  }

  /** With a map of reference positions put before the alignment. */
  Problem from(Affine map) {
    return new Problem(plan, images, map.then(alignment), approach);
  }

  Problem with(Landmarks landmarks) {
    return new Problem(plan, images.with(landmarks), alignment, approach);
  }

  /** The coarsest level that shows detail. It is not the finest, if there is another. */
  int trialLevel(List<Level> levels) {
    double cell =
        Overlay.cell(
            images, ImagePair.scale(alignment), Round.middle(alignment.dimensions()).cells());
    int index = Math.min(1, levels.size() - 1);
    while (index + 1 < levels.size() && levels.get(index + 1).cell() < Math.sqrt(2) * cell) {
      index++;
    }
    return index;
  }

  /** How well the detail agrees under the alignment and a flow. */
  Agreement agreement(Overlay.Flow flow) {
    return Agreement.under(images, alignment, flow, schedule().finest().cell());
  }
}
