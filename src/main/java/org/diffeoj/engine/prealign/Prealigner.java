package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Freedom;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.similarity.BlockScale;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;
import org.jspecify.annotations.Nullable;

/**
 * The second stage: proposes the pose. It begins with the images as they lie, and searches more
 * widely for as long as no pose convinces.
 */
public final class Prealigner {
  private final ImagePair images;
  private final BlockEvidence blocks;
  private final Hypotheses hypotheses;
  private final boolean allowMirror;
  private final PoseSearch search;
  private final List<PoseSearch.Sweep> sweeps;
  private int sweepsDone;

  private Prealigner(ImagePair images, Freedom freedom, boolean allowMirror) {
    this.images = images;
    this.allowMirror = allowMirror;
    search = new PoseSearch(images, freedom);
    sweeps = search.sweeps();
    blocks = new BlockEvidence(images, freedom);
    hypotheses = new Hypotheses(images);
    // On a fine periodic pattern the coarse scales see only aliases, so one pose waits for the
    // last.
    int patient = images.placed().dimensions() == 2 ? BlockScale.COUNT - 1 : 1;
    List<Hypothesis> first =
        new ArrayList<>(
            List.of(hypothesis(images.placed(), 0), hypothesis(images.placed(), patient)));
    // Where the images meet the landmarks by themselves, a pose from the landmarks must do better.
    for (Affine pose : LandmarkPoses.of(images, freedom)) {
      first.add(new Hypothesis(blocks, pose, patient, Tuning.HINT / 2));
    }
    hypotheses.add(first);
  }

  /** A start that fits the images is refined, and keeps its flow. */
  public static Pose prealign(Plan plan, ImagePair images, @Nullable Mapping start) {
    Optional<Freedom> freedom = plan.freedom();
    Parallel.tasks(2, i -> (i == 0 ? images.fixed() : images.moving()).specimen().get());
    Optional<Mapping> kept =
        start == null || images.isBlank() ? Optional.empty() : refined(start, images, freedom);
    if (kept.isPresent() || freedom.isEmpty() || images.isBlank()) {
      return new Pose(kept.orElse(Mapping.of(images.placed())));
    }
    // The search takes the images in an order of their own, so either may be the reference.
    boolean allowMirror = plan.settings().allowMirror();
    return images.isInOrder()
            || plan.protocol().periodic()
            || !freedom.get().isWhole(images.placed().dimensions())
        ? new Prealigner(images, freedom.get(), allowMirror).sweep(false)
        : new Prealigner(images.swapped(), freedom.get(), allowMirror).sweep(false).inverse();
  }

  private static Optional<Mapping> refined(
      Mapping given, ImagePair images, Optional<Freedom> freedom) {
    BlockScale scale = BlockScale.middle(given.alignment().dimensions());
    Affine alignment =
        freedom
            .map(own -> own.restricted(given.alignment(), images.placed()))
            .orElse(images.placed());
    Overlay overlay = scale.overlay(images, alignment, Overlay.Flow.of(images.transformOf(given)));
    Optional<Motions> motions = freedom.map(m -> new Motions(m, images.overlap(alignment)));
    // Nearby first, since a periodic pattern matches as well further off.
    return Stream.of(scale.nearby(), scale)
        .map(search -> search.match(overlay))
        .filter(b -> b.consensus() > Tuning.MAJORITY && b.significance() > convincing(images))
        .findFirst()
        .map(b -> motions.map(m -> BlockEvidence.moved(m, alignment, overlay, b)).orElse(alignment))
        .map(moved -> new Mapping(moved, given.velocity()));
  }

  private Pose sweep(boolean costlyToo) {
    while (sweepsDone < sweeps.size()
        && !isSettled()
        && (costlyToo || sweepsDone < search.cheapSweeps())) {
      PoseSearch.Sweep sweep = sweeps.get(sweepsDone);
      hypotheses.add(shortlist(search.run(sweep), sweep.inside() ? 1 : 0));
      sweepsDone++;
    }
    Hypothesis plain = hypotheses.best(false).orElseThrow();
    Optional<Hypothesis> mirrored = betterMirror();
    Hypothesis chosen = allowMirror ? mirrored.orElse(plain) : plain;
    boolean settled = isSettled();
    boolean open = !settled && mirrored.isEmpty();
    return new Pose(
        Mapping.of(chosen.finalAlignment()),
        open ? hypotheses.rivalsOf(plain) : List.of(),
        mirrored.isPresent() && !allowMirror,
        settled ? chosen.chance() : sweepsDone * Tuning.SWEEP_CHANCE,
        open && sweepsDone < sweeps.size() ? () -> sweep(true) : null);
  }

  /** It must fit much better, since many specimens are nearly symmetric. */
  private Optional<Hypothesis> betterMirror() {
    double plain = hypotheses.merit(hypotheses.best(false).orElseThrow());
    return hypotheses
        .best(true)
        .filter(h -> h.detail() > Tuning.MIRROR_MARGIN * convincing(images))
        .filter(h -> hypotheses.merit(h) > Tuning.MIRROR_MARGIN * plain);
  }

  private boolean isSettled() {
    Optional<Hypothesis> mirrored = betterMirror();
    // Such a specimen may yet have as good a pose that is no mirror image.
    return (mirrored.isEmpty() || allowMirror)
        && convinces(mirrored.orElse(hypotheses.best(false).orElseThrow()), sweepsDone);
  }

  /** The fewer sweeps have looked for a better pose, the more it takes. */
  private boolean convinces(Hypothesis best, int sweepsBehind) {
    boolean flat = images.placed().dimensions() == 2;
    double doubt = Math.max(1, (double) Tuning.FINALISTS / Math.max(1, sweepsBehind));
    double consensus = sweepsBehind == 0 ? Tuning.UNANIMOUS : Tuning.EMPTY * doubt;
    return (flat || sweepsBehind > 0)
        && best.consensus() > consensus
        && best.detail() > (flat ? doubt : 1) * (convincing(images) + best.chance() / 2);
  }

  /** Against a pose that convinces already, only peaks of about the greatest height count. */
  private List<Hypothesis> shortlist(List<ShiftSearch.Peak> peaks, int firstMove) {
    Hypothesis leader = hypotheses.best(false).orElseThrow();
    boolean defended = convinces(leader, sweepsDone + 1);
    List<Hypothesis> chosen = new ArrayList<>();
    for (ShiftSearch.Peak peak : peaks) {
      if (chosen.size() < 2 * Tuning.FINALISTS
          && peak.height()
              > (defended ? 1 / Tuning.MARGIN : Tuning.CLOSE_BEHIND) * peaks.get(0).height()
          && !(defended && hypotheses.same(leader.alignment(), peak.alignment()))
          && chosen.stream()
              .allMatch(h -> images.apart(h.start(), peak.alignment()) > Tuning.DISTINCT)) {
        chosen.add(hypothesis(peak.alignment(), firstMove));
      }
    }
    return chosen;
  }

  private Hypothesis hypothesis(Affine alignment, int firstMove) {
    return new Hypothesis(blocks, alignment, firstMove, sweepsDone * Tuning.SWEEP_CHANCE);
  }

  private static double convincing(ImagePair images) {
    return Tuning.in(images.placed().dimensions()).convincing();
  }
}
