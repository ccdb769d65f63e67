package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.similarity.Round;
import org.diffeoj.map.Affine;
import org.diffeoj.parallel.Parallel;

/** The poses that have been proposed for a pair, and which of them is best. */
final class Contest {
  /** Poses this far apart, as a share of the overlap's side, are different answers. */
  static final double DISTINCT = 0.12;

  /**
   * Poses this many cells of the middle round apart are not the same, and one that has moved so far
   * deserves a fresh trial.
   */
  private static final double MOVED_CELLS = 1.5;

  /** If this share of the blocks agree under a pose, no other pose can do clearly better. */
  static final double UNANIMOUS = 0.95;

  private static final int FINALISTS = 3;

  /** Poses with less of the best merit are out. */
  private static final double CLOSE_BEHIND = 0.65;

  /** A pose with this share of the winner's fit is worth the trial of a flow. */
  private static final double RIVAL = 0.85;

  /** Detail of this significance needs no finer round, unless it has a rival. */
  private static final double BEYOND_DOUBT = 16;

  /**
   * A pose loses up to this share of its merit for being far, and half of that at {@link #NEAR}.
   */
  private static final double FAR_LOSS = 0.18;

  private static final double NEAR = 0.03;

  /** The evidence that it costs to lay bright wholly on dark. */
  private static final double INVERSION_COST = 4;

  /**
   * Landmarks are worth this much evidence each, up to a few, if a pose meets them within twice
   * {@link #NEAR}.
   */
  private static final double LANDMARK_EVIDENCE = 4;

  /** The share of its merit that a pose keeps if it misses the landmarks altogether. */
  private static final double AGAINST_LANDMARKS = 0.3;

  /** The share of its merit that a pose loses at most for a small miss. */
  private static final double TIE_BREAK = 0.05;

  private final ImagePair images;
  private final double moved;
  private final List<Candidate> candidates = new ArrayList<>();
  private final Set<Candidate> replayed = new HashSet<>();

  /** The rounds on which the leaders are compared. */
  private int rounds = Round.COUNT - 1;

  Contest(ImagePair images) {
    this.images = images;
    moved = MOVED_CELLS / Round.middle(images.placed().dimensions()).cells();
  }

  /** Plays newcomers as far as they keep up with the leaders. */
  void enter(List<Candidate> newcomers) {
    candidates.addAll(newcomers);
    Parallel.tasks(newcomers.size(), i -> newcomers.get(i).playUpTo(Round.COUNT - 1));
    List<Candidate> leaders = leaders(Round.COUNT - 1);
    Candidate first = leaders.get(0);
    boolean contested =
        leaders.stream()
            .anyMatch(
                other ->
                    apart(first.alignment(), other.alignment()) > moved
                        && images.mirrors(other.alignment()) == images.mirrors(first.alignment()));
    boolean finer = contested || first.detail(Round.COUNT - 1) < BEYOND_DOUBT;
    rounds = finer ? Round.COUNT : Round.COUNT - 1;
    if (finer) {
      Parallel.tasks(leaders.size(), i -> leaders.get(i).playUpTo(Round.COUNT));
    }
    List<Candidate> strayed =
        leaders(rounds).stream()
            .filter(c -> apart(c.start(), c.alignment()) > moved && replayed.add(c))
            .toList();
    Candidate[] again = new Candidate[strayed.size()];
    Parallel.tasks(again.length, i -> again[i] = strayed.get(i).replayed());
    for (int i = 0; i < again.length; i++) {
      if (merit(again[i]) > merit(strayed.get(i))) {
        candidates.set(candidates.indexOf(strayed.get(i)), again[i]);
      }
    }
  }

  /**
   * The best of the mirrored poses, or of the others. Of several that all blocks agree on, the
   * nearest.
   */
  Optional<Candidate> best(boolean mirrored) {
    Predicate<Candidate> eligible = c -> images.mirrors(c.alignment()) == mirrored;
    return leaders(rounds).stream()
        .filter(eligible)
        .filter(c -> c.consensus() > UNANIMOUS && images.landmarks().count() == 0)
        .min(Comparator.comparingDouble(c -> apart(images.placed(), c.alignment())))
        .or(
            () ->
                candidates.stream().filter(eligible).max(Comparator.comparingDouble(this::merit)));
  }

  /**
   * Of the other poses that are no mirror images, those that fit best in brightness, in outline,
   * and in all.
   */
  List<Affine> rivalsOf(Candidate winner) {
    List<Affine> chosen = new ArrayList<>(List.of(winner.alignment()));
    for (ToDoubleFunction<Candidate> fit :
        List.<ToDoubleFunction<Candidate>>of(
            Candidate::brightness, Candidate::outline, this::merit)) {
      candidates.stream()
          .filter(c -> !images.mirrors(c.alignment()))
          .filter(
              c -> chosen.stream().allMatch(other -> apart(other, c.alignment()) > DISTINCT / 2))
          .max(Comparator.comparingDouble(fit))
          .filter(c -> fit.applyAsDouble(c) > RIVAL * fit.applyAsDouble(winner))
          .ifPresent(c -> chosen.add(c.alignment()));
    }
    return chosen.subList(1, chosen.size());
  }

  /** The significance of a pose's detail, as the mean of the rounds that it has played. */
  static double detail(Candidate candidate) {
    return candidate.detail(candidate.played()) / (candidate.played() - 1);
  }

  double merit(Candidate candidate) {
    return merit(candidate, rounds);
  }

  /** Whether blocks would take one pose for the other. */
  boolean same(Affine first, Affine second) {
    return apart(first, second) <= moved;
  }

  /** How far two poses are apart, as a share of the overlap's side. */
  double apart(Affine first, Affine second) {
    Box overlap = images.overlap(second);
    return overlap.distance(first, second)
        / ImagePair.scale(second)
        / (overlap.meanSide() + Double.MIN_NORMAL);
  }

  /** The best few that are close behind the first, and differ from each other. */
  private List<Candidate> leaders(int count) {
    List<Candidate> ranked = new ArrayList<>(candidates);
    ranked.sort(Comparator.comparingDouble(candidate -> -merit(candidate, count)));
    double best = merit(ranked.get(0), count);
    List<Candidate> leaders = new ArrayList<>();
    for (Candidate candidate : ranked) {
      boolean close =
          merit(candidate, count) >= Math.min(CLOSE_BEHIND * best, best - Judge.MIN_SIGNIFICANCE);
      if (close
          && leaders.size() < FINALISTS
          && leaders.stream()
              .allMatch(other -> apart(other.alignment(), candidate.alignment()) > moved)) {
        leaders.add(candidate);
      }
    }
    return leaders;
  }

  private double merit(Candidate candidate, int count) {
    double evidence =
        candidate.evidence(count) + INVERSION_COST * Math.min(0, candidate.brightness());
    double far = Math.min(1, apart(images.placed(), candidate.alignment()));
    double merit = evidence - Math.abs(evidence) * FAR_LOSS * far / (far + NEAR);
    Landmarks landmarks = images.landmarks();
    if (landmarks.count() == 0) {
      return merit;
    }
    double miss =
        landmarks.medianMiss(candidate.alignment())
            / (NEAR * images.referenceSpecimen().content().meanSide());
    // A small miss is a click's error or a bend, so it only breaks ties between the images' poses.
    double met = 1 / (1 + Math.pow(2 * Math.max(0, miss - 2), 2));
    double preferred = 1 - TIE_BREAK * miss * miss / (1 + miss * miss);
    return merit * preferred * (AGAINST_LANDMARKS + (1 - AGAINST_LANDMARKS) * met)
        + LANDMARK_EVIDENCE * Math.min(3, landmarks.count()) * met;
  }
}
