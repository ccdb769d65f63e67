package org.diffeoj.engine.select;

import java.util.function.Function;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.solve.Problem;
import org.diffeoj.settings.Model;
import org.diffeoj.space.Affine;

/** Leaves out the landmarks that contradict each other or the images. */
final class SoundLandmarks {
  private SoundLandmarks() {}

  /** The best candidate under the others. */
  static Candidate best(Problem problem, Function<Landmarks, Candidate> best) {
    ImagePair images = problem.images();
    Affine alignment = problem.alignment();
    double near =
        Tuning.NEAR * images.referenceSpecimen().content().meanSide() * ImagePair.scale(alignment);
    if (problem.plan().settings().model() != Model.DEFORMABLE) {
      double[] misses = images.landmarks().misses(alignment::apply);
      return best.apply(images.landmarks().where(p -> misses[p] < near));
    }
    Landmarks landmarks =
        images
            .landmarks()
            .withoutContradictions(alignment, images.referenceLattice().meanSpacing(0));
    Candidate guided = best.apply(landmarks);
    if (landmarks.count() == 0) {
      return guided;
    }
    Candidate free = best.apply(landmarks.where(p -> false));
    double[] misses =
        landmarks.misses(images.positionMap(free.problem().transformOf(free.velocity())));
    Raster without = free.agreement().local();
    Raster with = guided.agreement().local();
    Landmarks sound =
        landmarks.where(
            p -> {
              double[] point = landmarks.reference().get(p);
              return misses[p] < near
                  || !(without.nearest(point)
                      > Math.max(Tuning.UNMATCHED, 2 * with.nearest(point)));
            });
    return sound.count() == landmarks.count() ? guided : best.apply(sound);
  }
}
