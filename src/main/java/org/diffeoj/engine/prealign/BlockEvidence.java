package org.diffeoj.engine.prealign;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Freedom;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.similarity.BlockMatch;
import org.diffeoj.engine.similarity.BlockScale;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.space.Affine;

/** Matches blocks under poses. Hypotheses often pass through the same pose, so it remembers. */
final class BlockEvidence {
  private final ImagePair images;
  private final Motions motions;
  private final Map<Key, Lazy<Finding>> findings = new ConcurrentHashMap<>();

  /**
   * What the blocks of one scale say of a pose; see {@link BlockMatch}.
   *
   * @param brightness the correlation of the two images' brightness
   * @param moved the pose that the blocks agree on, or the same one
   */
  record Finding(
      double significance, double consensus, double strays, double brightness, Affine moved) {}

  private record Key(BlockScale scale, Affine alignment) {}

  BlockEvidence(ImagePair images, Freedom freedom) {
    this.images = images;
    motions = new Motions(freedom, images.referenceSpecimen().content());
  }

  Finding of(BlockScale scale, Affine alignment) {
    return findings
        .computeIfAbsent(new Key(scale, alignment), key -> new Lazy<>(() -> find(scale, alignment)))
        .get();
  }

  /** The alignment that the blocks agree on. They are not exact enough for a very small move. */
  static Affine moved(Motions motions, Affine alignment, Overlay overlay, BlockMatch blocks) {
    Lattice lattice = overlay.reference().lattice();
    double cell = lattice.meanSpacing(0);
    Affine fitted =
        PointFit.fit(
            motions, alignment, blocks.matches(alignment), 2 * cell, Tuning.SHEAR_STIFFNESS);
    double distance = Box.of(lattice).distance(alignment, fitted) / ImagePair.scale(alignment);
    return distance > cell / 4 ? fitted : alignment;
  }

  private Finding find(BlockScale scale, Affine alignment) {
    Overlay overlay = scale.overlay(images, alignment, Overlay.Flow.NONE);
    BlockMatch blocks = scale.match(overlay);
    double significance = blocks.significance();
    return new Finding(
        significance,
        blocks.consensus(),
        blocks.strays(),
        overlay.correlation(),
        significance > Tuning.SIGNIFICANT ? moved(motions, alignment, overlay, blocks) : alignment);
  }
}
