package org.diffeoj.engine.similarity;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.space.Affine;

/**
 * The evidence that two images show the same under a map, as a share of what a good result needs.
 *
 * <p>A flow makes even unrelated images agree somewhat. So unless they agree all but perfectly, the
 * map is smoothed, and blocks that it was not fitted to must find themselves under it.
 */
public final class Support {
  /** Less is no more than unrelated images get. */
  public static final double FAILING = 0.5;

  private Support() {}

  /**
   * It is not counted on beyond 1.
   *
   * @param agreement under the map itself
   * @param fair the agreement from which a fitting outline is enough
   * @param chance how much evidence the search for the pose finds by chance alone
   */
  public static double of(
      ImagePair images,
      Affine alignment,
      Overlay.Flow flow,
      double agreement,
      double fair,
      double chance) {
    int d = alignment.dimensions();
    double needed = Tuning.in(d).sufficient() + chance;
    double edges = agreement >= Tuning.MAJORITY ? needed : 0;
    double detail = 0;
    List<Overlay> overlays = new ArrayList<>();
    List<BlockScale> scales = BlockScale.all(d);
    for (int s = 0; s < scales.size() && edges < needed; s++) {
      overlays.add(scales.get(s).overlay(images, alignment, lattice -> smoothed(flow, lattice)));
      double significance = scales.get(s).match(overlays.get(s)).significance();
      // Two people's brains share their outline, and within it only what a flow brings together.
      boolean outlined = s == 0 && agreement > fair && significance > Tuning.CLOSE_BEHIND * needed;
      edges += outlined ? needed : weight(overlays, s) * significance;
    }
    for (int s = 0; s < scales.size() && Math.max(edges, detail) < needed; s++) {
      detail += weight(overlays, s) * scales.get(s).matchDetail(overlays.get(s)).significance();
    }
    // A second try would lift chance too, so it counts only if it is enough by itself.
    return detail < needed ? Math.max(0, Math.min(1, edges / needed)) : 1;
  }

  /** In a small image the finer scales see the same pixels, and so say less that is new. */
  private static double weight(List<Overlay> overlays, int scale) {
    IntUnaryOperator points = s -> overlays.get(s).reference().grid().points();
    return scale == 0
        ? Tuning.OUTLINE_WEIGHT
        : points.applyAsInt(scale) > points.applyAsInt(scale - 1) || scale == 1 ? 1 : 0.5;
  }

  private static float[][] smoothed(Overlay.Flow flow, Lattice lattice) {
    double sigma = Tuning.DISTINCT * Box.of(lattice).meanSide();
    Lattice coarse = lattice.coarsened(sigma / 2);
    float[][] cells = flow.on(coarse);
    for (int a = 0; a < cells.length; a++) {
      Fields.scale(coarse.grid().spacing(a) / lattice.grid().spacing(a), cells[a], cells[a]);
      cells[a] =
          new Raster(coarse, cells[a], false)
              .resampled(coarse, sigma / coarse.meanSpacing(0))
              .enlarged(lattice);
    }
    return cells;
  }
}
