package org.diffeoj.engine.prealign;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.similarity.BlockMatch;
import org.diffeoj.engine.similarity.Correlation;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.similarity.Round;
import org.diffeoj.map.Affine;
import org.diffeoj.map.Lazy;

/** Matches blocks under poses. Candidates often pass through the same pose, so it remembers. */
final class Judge {
  /** Blocks move the pose only if they are this many standard deviations above chance. */
  static final double MIN_SIGNIFICANCE = 3;

  /** See {@link PointFit#fit}. */
  private static final double SHEAR_STIFFNESS = 3;

  /** In cells. Blocks are not exact enough to call for a smaller move. */
  private static final double PRECISION = 0.25;

  private final ImagePair images;
  private final Motions motions;
  private final Map<Key, Lazy<Finding>> findings = new ConcurrentHashMap<>();

  /**
   * What the blocks of one round say of a pose; see {@link BlockMatch}.
   *
   * @param brightness the correlation of the two images' brightness
   * @param moved the pose that the blocks agree on, or the same one
   */
  record Finding(
      double significance, double consensus, double strays, double brightness, Affine moved) {}

  private record Key(Round round, Affine alignment) {}

  Judge(ImagePair images, Motions motions) {
    this.images = images;
    this.motions = motions;
  }

  Finding of(Round round, Affine alignment) {
    return findings
        .computeIfAbsent(new Key(round, alignment), key -> new Lazy<>(() -> find(round, alignment)))
        .get();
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

  private Finding find(Round round, Affine alignment) {
    Overlay overlay = round.overlay(images, alignment, Overlay.Flow.NONE);
    BlockMatch blocks = round.match(overlay);
    double significance = blocks.significance();
    return new Finding(
        significance,
        blocks.consensus(),
        blocks.strays(),
        Correlation.of(overlay.reference().values(), overlay.template().values()).coefficient(),
        significance > MIN_SIGNIFICANCE ? moved(motions, alignment, overlay, blocks) : alignment);
  }
}
