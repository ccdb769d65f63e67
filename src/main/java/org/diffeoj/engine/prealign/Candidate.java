package org.diffeoj.engine.prealign;

import org.diffeoj.engine.similarity.Round;
import org.diffeoj.map.Affine;

/**
 * A pose on trial. It goes through {@link Round}s of block matching on ever finer grids. Each adds
 * to its evidence, and moves it to where the blocks agree.
 */
final class Candidate {
  private final Judge judge;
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
  Candidate(Judge judge, Affine start, int firstMove, double handicap) {
    this.judge = judge;
    this.start = start;
    this.firstMove = firstMove;
    this.handicap = handicap;
    alignment = start;
  }

  /** Plays on until so many rounds are behind it. */
  void playUpTo(int count) {
    for (; played < count; played++) {
      Round round = Round.all(alignment.dimensions()).get(played);
      Judge.Finding finding = judge.of(round, alignment);
      if (round.inside()) {
        detail[played] = finding.significance();
        // Blocks that agree on a shift which the pose may not follow do not speak for it.
        boolean held = played < firstMove && finding.strays() > 0.5;
        consensus = held ? consensus : Math.max(consensus, finding.consensus());
      } else {
        outline = round.weight() * finding.significance();
        brightness = finding.brightness();
      }
      if (played >= firstMove) {
        alignment = finding.moved();
      }
    }
  }

  /** Plays at least one round that may move it. */
  void playUntilMoved() {
    playUpTo(firstMove + 1);
  }

  /** A fresh trial from where this one has got to, whose first rounds saw a worse pose. */
  Candidate replayed() {
    Candidate again = new Candidate(judge, alignment, firstMove, handicap);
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
