package org.diffeoj.engine.similarity;

import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;

/**
 * Gaussian means around each pixel. They are smooth, so they are taken on a coarser grid and
 * interpolated back. It serves one thread.
 */
final class Window {
  private final Separable down;
  private final Separable up;

  /** With σ in mean cells. */
  Window(Lattice lattice, double sigma) {
    Grid grid = lattice.grid();
    Grid coarse = grid.halved();
    double cell = lattice.meanSpacing(0);
    down =
        new Separable(
            grid,
            a ->
                Taps.gaussian(
                    grid.size(a),
                    Taps.Ends.REPEATED,
                    Taps.Positions.covering(grid.size(a), coarse.size(a)),
                    Math.max(1, Math.min(4 * sigma, sigma * cell / grid.spacing(a)))));
    up =
        new Separable(
            coarse,
            a ->
                Taps.linear(
                    coarse.size(a),
                    Taps.Ends.REPEATED,
                    Taps.Positions.covering(coarse.size(a), grid.size(a))));
  }

  /** {@code out} may be the image's values. */
  void mean(Raster image, float[] out) {
    up.apply(image.filtered(down, 0), out);
  }
}
