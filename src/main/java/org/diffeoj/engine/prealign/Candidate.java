package org.diffeoj.engine.prealign;

import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.similarity.BlockMatch;
import org.diffeoj.engine.similarity.Correlation;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.similarity.Round;
import org.diffeoj.map.Affine;

/**
 * A pose on trial. It goes through {@link Round}s of block matching on ever finer grids. Each adds
 * to its evidence, and moves it to where the blocks agree.
 */
final class Candidate {
  /** Blocks move the pose only if they are this many standard deviations above chance. */
  static final double MIN_SIGNIFICANCE = 3;

  /** See {@link PointFit#fit}. */
  private static final double SHEAR_STIFFNESS = 3;

  /** In cells. Blocks are not exact enough to call for a smaller move. */
  private static final double PRECISION = 0.25;

  private final ImagePair images;
  private final Motions motions;
  private final int firstMove;
  private final double handicap;
  private final Affine start;
  private Affine alignment;
  private int played;
  private double outline;
  private final double[] detail = new double[Round.COUNT];
  private double consensus;
  private double brightness;

  /**
   * @param firstMove the first round that may move it
   * @param handicap what its evidence owes to having been picked from many
   */
  Candidate(ImagePair images, Motions motions, Affine start, int firstMove, double handicap) {
    this.images = images;
    this.motions = motions;
    this.start = start;
    this.firstMove = firstMove;
    this.handicap = handicap;
    alignment = start;
  }

  /** Plays on until so many rounds are behind it. */
  void playUpTo(int count) {
    for (; played < count; played++) {
      Round round = Round.all(alignment.dimensions()).get(played);
      Overlay overlay = round.overlay(images, alignment, Overlay.Flow.NONE);
      BlockMatch blocks = round.match(overlay);
      double significance = blocks.significance();
      if (round.inside()) {
        detail[played] = significance;
        // Blocks that agree on a shift which the pose may not follow do not speak for it.
        boolean held = played < firstMove && blocks.strays() > 0.5;
        consensus = held ? consensus : Math.max(consensus, blocks.consensus());
      } else {
        outline = round.weight() * significance;
        brightness =
            Correlation.of(overlay.reference().values(), overlay.template().values()).coefficient();
      }
      if (significance > MIN_SIGNIFICANCE && played >= firstMove) {
        alignment = moved(motions, alignment, overlay, blocks);
      }
    }
  }

  /** Plays at least one round that may move it. */
  void playUntilMoved() {
    playUpTo(firstMove + 1);
  }

  /** The alignment that the blocks agree on. */
  static Affine moved(Motions motions, Affine alignment, Overlay overlay, BlockMatch blocks) {
    double cell = overlay.reference().lattice().meanSpacing(0);
    Affine fitted =
        PointFit.fit(motions, alignment, blocks.matches(alignment), 2 * cell, SHEAR_STIFFNESS);
    double cells =
        Box.of(overlay.reference().lattice()).distance(alignment, fitted)
            / ImagePair.scale(alignment)
            / cell;
    return cells > PRECISION ? fitted : alignment;
  }

  /** A fresh trial from where this one has got to, whose first rounds saw a worse pose. */
  Candidate replayed() {
    Candidate again = new Candidate(images, motions, alignment, firstMove, handicap);
    again.playUpTo(played);
    return again;
  }

  Affine start() {
    return start;
  }

  Affine alignment() {
    return alignment;
  }

  double handicap() {
    return handicap;
  }

  int played() {
    return played;
  }

  /** The weighted sum of the significances in its first rounds. */
  double evidence(int rounds) {
    return outline + detail(rounds) - handicap;
  }

  /** The part of that sum that the outlines give. */
  double outline() {
    return outline;
  }

  /** The part of that sum that owes nothing to an outline. */
  double detail(int rounds) {
    double sum = 0;
    for (int round = 0; round < rounds; round++) {
      sum += detail[round];
    }
    return sum;
  }

  /** The highest share of agreeing blocks that owes nothing to an outline. */
  double consensus() {
    return consensus;
  }

  /** The correlation of the two images' brightness. */
  double brightness() {
    return brightness;
  }
}
