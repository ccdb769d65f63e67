package org.diffeoj.workflow.blocks;

import org.diffeoj.grid.Grid;

/**
 * Keeps a block's velocity within what its nodes resolve. A steeper one has a flow that folds once
 * it is sampled there.
 */
final class SlopeLimit {
  /** The most by which neighbouring nodes differ, as a share of their distance. */
  private static final float STEEPEST = 0.5f;

  /** A pair is drawn together a little further than it must be, so that the sweeps end. */
  private static final float OVERSHOOT = 0.9f;

  private static final int MAX_SWEEPS = 200;

  private SlopeLimit() {}

  /** Draws together, in place, the neighbours that differ by more. */
  static void apply(Grid grid, float[][] velocity) {
    boolean changed = true;
    for (int sweep = 0; sweep < MAX_SWEEPS && changed; sweep++) {
      changed = false;
      for (int a = 0; a < grid.dimensions(); a++) {
        int stride = grid.stride(a);
        for (int i = 0; i < grid.points(); i++) {
          if (i / stride % grid.size(a) > 0) {
            changed |= limit(velocity, i - stride, i, STEEPEST * (float) grid.spacing(a));
          }
        }
      }
    }
  }

  private static boolean limit(float[][] velocity, int first, int second, float most) {
    float squares = 0;
    for (float[] v : velocity) {
      squares += (v[second] - v[first]) * (v[second] - v[first]);
    }
    if (squares <= most * most) {
      return false;
    }
    float share = (1 - OVERSHOOT * most / (float) Math.sqrt(squares)) / 2;
    for (float[] v : velocity) {
      float move = share * (v[second] - v[first]);
      v[first] += move;
      v[second] -= move;
    }
    return true;
  }
}
