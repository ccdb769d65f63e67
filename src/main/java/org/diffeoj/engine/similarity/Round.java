package org.diffeoj.engine.similarity;

import java.util.List;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.map.Affine;

/**
 * One resolution at which blocks are matched.
 *
 * @param cells along a side of the smaller image
 * @param block a block's side, in cells
 * @param reach the longest shift along an axis, in cells
 * @param inside whether the surrounds and their edges are left out
 */
public record Round(int cells, int block, int reach, boolean inside) {
  public static final int COUNT = 3;

  private static final List<Round> ROUNDS_2D =
      List.of(new Round(56, 8, 4, false), new Round(112, 12, 5, true), new Round(224, 18, 5, true));
  private static final List<Round> ROUNDS_3D =
      List.of(new Round(20, 5, 3, false), new Round(32, 6, 3, true), new Round(52, 8, 2, true));

  /** From coarse to fine. Only the first sees outlines. */
  public static List<Round> all(int dimensions) {
    return dimensions == 2 ? ROUNDS_2D : ROUNDS_3D;
  }

  /** The coarsest that sees only what is inside the outlines. */
  public static Round middle(int dimensions) {
    return all(dimensions).get(1);
  }

  /** With half the reach. */
  public Round nearby() {
    return new Round(cells, block, (reach + 1) / 2, inside);
  }

  public Overlay overlay(ImagePair images, Affine alignment, Overlay.Flow flow) {
    return Overlay.of(images, alignment, flow, cells, inside);
  }

  public BlockMatch match(Overlay overlay) {
    return new BlockMatch(overlay.reference(), overlay.template(), block, reach);
  }

  /**
   * What its significance counts for. Any two round things share an outline, so that counts less.
   */
  public double weight() {
    return inside ? 1 : 0.3;
  }
}
