package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Freedom;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.similarity.BlockMatch.Match;
import org.diffeoj.settings.Model;
import org.diffeoj.space.Affine;

/**
 * The poses that landmarks suggest. A few close ones say little about the rest of the image, so
 * these are only candidates.
 */
final class LandmarkPoses {

  private LandmarkPoses() {}

  /** From the fewest degrees of freedom to all that the model has. */
  static List<Affine> of(ImagePair images, Freedom freedom) {
    Model model = freedom.model();
    Landmarks landmarks = images.landmarks();
    List<Match> pairs =
        IntStream.range(0, landmarks.count())
            .mapToObj(p -> new Match(landmarks.reference().get(p), landmarks.template().get(p)))
            .toList();
    if (pairs.isEmpty()) {
      return List.of();
    }
    Box box = Box.of(images.referenceLattice());
    double tolerance = Tuning.NEAR * box.meanSide();
    Motions shifts = new Motions(freedom.with(Model.TRANSLATION), box);
    int d = images.placed().dimensions();
    List<Affine> poses =
        new ArrayList<>(List.of(PointFit.fit(shifts, images.placed(), pairs, tolerance, 0)));
    if (model == Model.TRANSLATION || pairs.size() == 1) {
      return poses;
    }
    // From several turns, since a half turn away the landmarks pull nowhere.
    Motions turns = new Motions(freedom.with(model == Model.RIGID ? model : Model.SIMILARITY), box);
    Affine best =
        (d == 2 ? Turns.quarters() : Turns.ofCube())
            .stream()
                .filter(freedom::allows)
                .map(
                    turn ->
                        PointFit.fit(shifts, turn.then(images.placed()), pairs, box.meanSide(), 0))
                .sorted(Comparator.comparingDouble(landmarks::medianMiss))
                .limit(3)
                .map(start -> PointFit.fit(turns, start, pairs, tolerance, 0))
                .min(Comparator.comparingDouble(landmarks::medianMiss))
                .orElseThrow();
    poses.add(best);
    if (model == Model.AFFINE && pairs.size() > d) {
      poses.add(PointFit.fit(new Motions(freedom, box), best, pairs, tolerance, Tuning.DAMPING));
    }
    return poses;
  }
}
