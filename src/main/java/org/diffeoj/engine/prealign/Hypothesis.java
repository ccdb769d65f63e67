package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.similarity.BlockScale;
import org.diffeoj.space.Affine;

/**
 * A pose under test. Blocks are matched under it at ever finer {@link BlockScale}s. Each adds to
 * its evidence, and moves it to where the blocks agree.
 */
final class Hypothesis {
  private final BlockEvidence blocks;
  private final int firstMove;
  private final double chance;
  private final Affine start;
  private final List<BlockEvidence.Finding> findings = new ArrayList<>();
  private Affine alignment;
  private double consensus;

  /**
   * @param firstMove the first scale that may move it
   * @param chance what its evidence owes to having been picked from many
   */
  Hypothesis(BlockEvidence blocks, Affine start, int firstMove, double chance) {
    this.blocks = blocks;
    this.start = start;
    this.firstMove = firstMove;
    this.chance = chance;
    alignment = start;
  }

  /** Goes on until so many scales are behind it. */
  Hypothesis testedAt(int scales) {
    for (int s = findings.size(); s < scales; s++) {
      BlockEvidence.Finding finding =
          blocks.of(BlockScale.all(start.dimensions()).get(s), alignment);
      findings.add(finding);
      // Blocks that agree on an outline, or on a shift that the pose may not follow, say nothing.
      if (s > 0 && (s >= firstMove || finding.strays() <= 0.5)) {
        consensus = Math.max(consensus, finding.consensus());
      }
      alignment = s >= firstMove ? finding.moved() : alignment;
    }
    return this;
  }

  /** After at least one scale that may move it. */
  Affine finalAlignment() {
    return testedAt(firstMove + 1).alignment;
  }

  /** Afresh from where this one has got to, since its first scales saw a worse pose. */
  Hypothesis retested() {
    return new Hypothesis(blocks, alignment, firstMove, chance).testedAt(findings.size());
  }

  Affine start() {
    return start;
  }

  Affine alignment() {
    return alignment;
  }

  double chance() {
    return chance;
  }

  /** The weighted sum of the significances at its first scales. */
  double evidence(int scales) {
    double sum = Tuning.OUTLINE_WEIGHT * outline() - chance;
    for (int s = 1; s < Math.min(scales, findings.size()); s++) {
      sum += findings.get(s).significance();
    }
    return sum;
  }

  double outline() {
    return findings.get(0).significance();
  }

  /** The mean significance that owes nothing to an outline. */
  double detail() {
    return findings.stream()
        .skip(1)
        .mapToDouble(BlockEvidence.Finding::significance)
        .average()
        .orElse(0);
  }

  /** The highest share of agreeing blocks that owes nothing to an outline. */
  double consensus() {
    return consensus;
  }

  /** The correlation of the two images' brightness. */
  double brightness() {
    return findings.get(0).brightness();
  }
}
