package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.similarity.BlockScale;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;

/** The poses that have been proposed for a pair, and which of them is best. */
final class Hypotheses {
  private final ImagePair images;

  /** Blocks take poses that are nearer than this share of the overlap's side for the same. */
  private final double same;

  private final List<Hypothesis> all = new ArrayList<>();
  private final Set<Hypothesis> retested = new HashSet<>();

  /** The number of scales at which the leaders are compared. */
  private int scales = BlockScale.COUNT - 1;

  Hypotheses(ImagePair images) {
    this.images = images;
    same = Tuning.AGREEING_CELLS / BlockScale.middle(images.placed().dimensions()).cells();
  }

  /** Tests newcomers as far as they keep up. A clear leader needs no finest scale. */
  void add(List<Hypothesis> newcomers) {
    all.addAll(newcomers);
    Parallel.tasks(newcomers.size(), i -> newcomers.get(i).testedAt(BlockScale.COUNT - 1));
    scales = BlockScale.COUNT - 1;
    List<Hypothesis> leaders = leaders();
    Hypothesis first = leaders.get(0);
    if (first.evidence(scales) - Tuning.OUTLINE_WEIGHT * first.outline() < Tuning.BEYOND_DOUBT
        || leaders.stream().skip(1).anyMatch(other -> mirrors(other) == mirrors(first))) {
      scales = BlockScale.COUNT;
      // Behind a field stop, the leaders owe their place to its outline, and the right pose does
      // not.
      Set<Hypothesis> finalists = new LinkedHashSet<>(leaders);
      newcomers.stream()
          .max(Comparator.comparingDouble(Hypothesis::detail))
          .filter(h -> h.detail() > Tuning.SIGNIFICANT)
          .ifPresent(finalists::add);
      List<Hypothesis> tested = List.copyOf(finalists);
      Parallel.tasks(tested.size(), i -> tested.get(i).testedAt(scales));
    }
    List<Hypothesis> strayed =
        leaders().stream().filter(h -> !same(h.start(), h.alignment()) && retested.add(h)).toList();
    Hypothesis[] again = new Hypothesis[strayed.size()];
    Parallel.tasks(again.length, i -> again[i] = strayed.get(i).retested());
    for (int i = 0; i < again.length; i++) {
      if (merit(again[i]) > merit(strayed.get(i))) {
        all.set(all.indexOf(strayed.get(i)), again[i]);
      }
    }
  }

  /**
   * The best of the mirrored poses, or of the others. Of several that all blocks agree on, the
   * nearest.
   */
  Optional<Hypothesis> best(boolean mirrored) {
    return leaders().stream()
        .filter(h -> mirrors(h) == mirrored)
        .filter(h -> h.consensus() > Tuning.UNANIMOUS && images.landmarks().count() == 0)
        .min(Comparator.comparingDouble(h -> images.apart(images.placed(), h.alignment())))
        .or(
            () ->
                all.stream()
                    .filter(h -> mirrors(h) == mirrored)
                    .max(Comparator.comparingDouble(this::merit)));
  }

  /** The next best poses that are other answers, and no mirror images. */
  List<Affine> rivalsOf(Hypothesis winner) {
    return all.stream()
        .filter(
            h -> !mirrors(h) && images.apart(winner.alignment(), h.alignment()) > Tuning.DISTINCT)
        .sorted(Comparator.comparingDouble(h -> -h.evidence(BlockScale.COUNT - 1) - h.chance()))
        .limit(Tuning.FINALISTS)
        .map(Hypothesis::alignment)
        .toList();
  }

  /** Its evidence, less a share for being far, weighed by how well it meets the landmarks. */
  double merit(Hypothesis pose) {
    double evidence = pose.evidence(scales) + Tuning.HINT * Math.min(0, pose.brightness());
    double far = Math.min(1, images.apart(images.placed(), pose.alignment()));
    double merit = evidence - Math.abs(evidence) * Tuning.FAR_LOSS * far / (far + Tuning.NEAR);
    Landmarks landmarks = images.landmarks();
    if (landmarks.count() == 0) {
      return merit;
    }
    double miss =
        landmarks.medianMiss(pose.alignment())
            / (Tuning.NEAR * images.referenceSpecimen().content().meanSide());
    // A small miss is a click's error or a bend, so it only breaks ties between the images' poses.
    double met = 1 / (1 + Math.pow(2 * Math.max(0, miss - 2), 2));
    double preferred = 1 - (1 - Tuning.UNANIMOUS) * miss * miss / (1 + miss * miss);
    return merit * preferred * (Tuning.UNMATCHED + (1 - Tuning.UNMATCHED) * met)
        + Tuning.HINT * Math.min(Tuning.FINALISTS, landmarks.count()) * met;
  }

  boolean same(Affine first, Affine second) {
    return images.apart(first, second) <= same;
  }

  private boolean mirrors(Hypothesis pose) {
    return images.mirrors(pose.alignment());
  }

  /** The best few that are close behind the first, and differ from each other. */
  private List<Hypothesis> leaders() {
    List<Hypothesis> ranked = new ArrayList<>(all);
    ranked.sort(Comparator.comparingDouble(pose -> -merit(pose)));
    double best = merit(ranked.get(0));
    List<Hypothesis> leaders = new ArrayList<>();
    for (Hypothesis pose : ranked) {
      if (merit(pose) >= Math.min(Tuning.CLOSE_BEHIND * best, best - Tuning.SIGNIFICANT)
          && leaders.size() < Tuning.FINALISTS
          && leaders.stream().noneMatch(other -> same(other.alignment(), pose.alignment()))) {
        leaders.add(pose);
      }
    }
    return leaders;
  }
}
