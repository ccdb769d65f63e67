package org.diffeoj.engine.similarity;

import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.space.Affine;

/**
 * One resolution at which blocks are matched.
 *
 * @param cells along a side of the smaller image
 * @param block a block's side, in cells
 * @param reach the longest shift along an axis, in cells
 * @param inside whether the backgrounds and their edges are left out
 */
public record BlockScale(int cells, int block, int reach, boolean inside) {
  public static final int COUNT = 3;

  private static final List<BlockScale> ROUNDS_2D =
      List.of(
          new BlockScale(56, 8, 4, false),
          new BlockScale(Tuning.in(2).trialCells(), 12, 5, true),
          new BlockScale(224, 18, 5, true));
  private static final List<BlockScale> ROUNDS_3D =
      List.of(
          new BlockScale(20, 5, 3, false),
          new BlockScale(Tuning.in(3).trialCells(), 6, 3, true),
          new BlockScale(52, 8, 2, true));

  /** From coarse to fine. Only the first sees outlines. */
  public static List<BlockScale> all(int dimensions) {
    return dimensions == 2 ? ROUNDS_2D : ROUNDS_3D;
  }

  /** The coarsest that sees only what is inside the outlines. */
  public static BlockScale middle(int dimensions) {
    return all(dimensions).get(1);
  }

  /** With half the reach. */
  public BlockScale nearby() {
    return new BlockScale(cells, block, (reach + 1) / 2, inside);
  }

  /** As far as two poses can be apart and still be one answer. */
  public BlockScale far() {
    return new BlockScale(cells, block, (int) Math.round(Tuning.DISTINCT * cells), inside);
  }

  public Overlay overlay(ImagePair images, Affine alignment, Overlay.Flow flow) {
    return Overlay.of(
        images, alignment, flow, Overlay.cell(images, ImagePair.scale(alignment), cells), inside);
  }

  /** By the directions of edges, which suits any two contrasts. */
  public BlockMatch match(Overlay overlay) {
    Raster fixed = EdgeTensor.withoutShading(overlay.reference().maskedBy(overlay.template()));
    float[][] moving = EdgeTensor.withoutGrain(EdgeTensor.withoutShading(overlay.template()));
    return new BlockMatch(fixed.lattice(), EdgeTensor.withoutGrain(fixed), moving, block, reach);
  }

  /** By the detail itself. That takes one contrast, and sees through far more noise. */
  public BlockMatch matchDetail(Overlay overlay) {
    Raster fixed =
        Features.localContrast(
            overlay.reference().maskedBy(overlay.template()), 0, Tuning.DETAIL_FLOOR);
    Raster moving = Features.localContrast(overlay.template(), 0, Tuning.DETAIL_FLOOR);
    return new BlockMatch(
        fixed.lattice(), Features.withoutGaps(fixed), Features.withoutGaps(moving), block, reach);
  }
}
