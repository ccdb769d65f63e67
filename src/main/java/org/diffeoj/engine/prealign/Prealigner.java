package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.similarity.BlockMatch;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.similarity.Round;
import org.diffeoj.map.Affine;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.settings.Model;
import org.diffeoj.transform.Transform;
import org.jspecify.annotations.Nullable;

/**
 * The second stage: finds the pose. It begins with the images as they lie, and searches more widely
 * for as long as no pose convinces.
 */
public final class Prealigner {
  /** How many of a sweep's poses are put on trial, if they have this share of the highest peak. */
  private static final int SHORTLIST = 6;

  private static final double HIGH_ENOUGH = 0.65;

  /** The share that they need against a pose that convinces already. */
  private static final double CHALLENGING = 0.9;

  /**
   * Detail this significant ends the search. Volumes have more blocks, and share more by chance.
   */
  private static final double CONVINCING_2D = 4;

  private static final double CONVINCING_3D = 13;

  /** A mirror image is named, or taken, only if it is this many times more than convincing. */
  private static final double SURE = 1.2;

  /** And only if this share of the blocks agree with their neighbours. */
  private static final double MIN_CONSENSUS = 0.17;

  /** What each further sweep may gain by chance alone, by trying more poses. */
  private static final double SWEEP_HANDICAP = 0.5;

  /**
   * Where the images meet the landmarks by themselves, a pose from the landmarks must do this much
   * better.
   */
  private static final double LANDMARK_HANDICAP = 2;

  /** A given start is kept if this share of the blocks agree under it. */
  private static final double GOOD_START = 0.6;

  /**
   * A mirror image must have this many times the merit, since many specimens are nearly symmetric.
   */
  private static final double MIRROR_MARGIN = 1.3;

  private final ImagePair images;
  private final Model model;
  private final Judge judge;
  private final Contest contest;
  private final boolean allowMirror;
  private final PoseSearch search;
  private final List<PoseSearch.Sweep> sweeps;
  private int sweepsDone;

  private Prealigner(ImagePair images, Model model, boolean allowMirror) {
    this.allowMirror = allowMirror;
    search = new PoseSearch(images, model);
    sweeps = search.sweeps();
    this.images = images;
    this.model = model;
    judge = new Judge(images, new Motions(model, images.referenceSpecimen().content()));
    contest = new Contest(images);
  }

  /** A start that fits the images is refined, and keeps its flow. */
  public static Pose prealign(Plan plan, ImagePair images, @Nullable Transform start) {
    Optional<Model> model = plan.linearModel();
    Parallel.tasks(2, i -> (i == 0 ? images.lazyReference() : images.lazyTemplate()).get());
    if (start != null && !images.isBlank()) {
      Mapping given = images.mappingOf(start);
      Round round = Round.middle(given.alignment().dimensions());
      Affine alignment = model.isPresent() ? given.alignment() : images.placed();
      Overlay overlay =
          round.overlay(images, alignment, Overlay.Flow.of(images.transformOf(given)));
      // Nearby first, since a periodic pattern matches as well further off.
      for (Round search : List.of(round.nearby(), round)) {
        BlockMatch blocks = search.match(overlay);
        if (blocks.consensus() > GOOD_START && blocks.significance() > convincing(images)) {
          Affine refined =
              model
                  .map(
                      m ->
                          Judge.moved(
                              new Motions(m, images.overlap(alignment)),
                              alignment,
                              overlay,
                              blocks))
                  .orElse(alignment);
          return new Pose(new Mapping(refined, given.velocity()));
        }
      }
    }
    if (model.isEmpty() || images.isBlank()) {
      return new Pose(Mapping.of(images.placed()));
    }
    return new Prealigner(images, model.get(), plan.settings().allowMirror()).find();
  }

  private Pose find() {
    // On a fine periodic pattern the coarse rounds see only aliases, so one pose waits for the
    // last.
    int patient = images.placed().dimensions() == 2 ? Round.COUNT - 1 : 1;
    List<Candidate> first =
        new ArrayList<>(
            List.of(candidate(images.placed(), 0), candidate(images.placed(), patient)));
    LandmarkPoses.of(images, model)
        .forEach(pose -> first.add(new Candidate(judge, pose, patient, LANDMARK_HANDICAP)));
    contest.enter(first);
    return sweep(false);
  }

  private Pose sweep(boolean costlyToo) {
    while (sweepsDone < sweeps.size()
        && !isSettled()
        && (costlyToo || !sweeps.get(sweepsDone).costly())) {
      PoseSearch.Sweep sweep = sweeps.get(sweepsDone);
      contest.enter(shortlist(search.run(sweep), sweep.inside() ? 1 : 0));
      sweepsDone++;
    }
    Candidate plain = contest.best(false).orElseThrow();
    Optional<Candidate> mirrored = betterMirror();
    Candidate chosen = allowMirror ? mirrored.orElse(plain) : plain;
    boolean settled = isSettled();
    chosen.playUntilMoved();
    return new Pose(
        Mapping.of(chosen.alignment()),
        settled || mirrored.isPresent() ? List.of() : contest.rivalsOf(plain),
        mirrored.isPresent() && !allowMirror,
        settled ? chosen.handicap() : sweepsDone * SWEEP_HANDICAP,
        settled || mirrored.isPresent() || sweepsDone == sweeps.size() ? null : () -> sweep(true));
  }

  private Optional<Candidate> betterMirror() {
    double plain = contest.merit(contest.best(false).orElseThrow());
    return contest
        .best(true)
        .filter(
            c ->
                Contest.detail(c) > SURE * convincing(images)
                    && contest.merit(c) > MIRROR_MARGIN * plain);
  }

  private boolean isSettled() {
    Optional<Candidate> mirrored = betterMirror();
    if (mirrored.isPresent() && !allowMirror) {
      return false; // A nearly symmetric specimen has as good a pose that is no mirror image.
    }
    return convinces(mirrored.orElse(contest.best(false).orElseThrow()), sweepsDone);
  }

  /** The fewer sweeps have looked for a better pose, the more it takes. */
  private boolean convinces(Candidate best, int sweepsBehind) {
    double needed = convincing(images) + best.handicap() / 2;
    boolean flat = images.placed().dimensions() == 2;
    return switch (sweepsBehind) {
      case 0 -> flat && best.consensus() > Contest.UNANIMOUS && Contest.detail(best) > 3 * needed;
      case 1 ->
          Contest.detail(best) > (flat ? 3 : 1) * needed && best.consensus() > 2.5 * MIN_CONSENSUS;
      case 2 ->
          Contest.detail(best) > (flat ? 1.5 : 1) * needed && best.consensus() > MIN_CONSENSUS;
      default -> Contest.detail(best) > needed && best.consensus() > MIN_CONSENSUS;
    };
  }

  private List<Candidate> shortlist(List<ShiftSearch.Peak> peaks, int firstMove) {
    Candidate leader = contest.best(false).orElseThrow();
    boolean defended = convinces(leader, sweepsDone + 1);
    List<Candidate> chosen = new ArrayList<>();
    for (ShiftSearch.Peak peak : peaks) {
      if (chosen.size() < SHORTLIST
          && peak.height() > (defended ? CHALLENGING : HIGH_ENOUGH) * peaks.get(0).height()
          && !(defended && contest.same(leader.alignment(), peak.alignment()))
          && chosen.stream()
              .allMatch(
                  other -> contest.apart(other.start(), peak.alignment()) > Contest.DISTINCT)) {
        chosen.add(candidate(peak.alignment(), firstMove));
      }
    }
    return chosen;
  }

  private Candidate candidate(Affine alignment, int firstMove) {
    return new Candidate(judge, alignment, firstMove, sweepsDone * SWEEP_HANDICAP);
  }

  private static double convincing(ImagePair images) {
    return images.placed().dimensions() == 2 ? CONVINCING_2D : CONVINCING_3D;
  }
}
