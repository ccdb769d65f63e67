package org.diffeoj.map.field;

import java.io.Serializable;
import java.util.Arrays;
import org.diffeoj.grid.Cells;
import org.diffeoj.grid.Grid;

/**
 * A lattice of nodes over the reference, cut into blocks. Node 0 lies on the first pixel. Each
 * block has a patch: its own nodes, and {@code ramp} more on every side, where it fades into its
 * neighbours.
 *
 * @param spacing in the reference's unit
 * @param core a block's own nodes along each axis
 */
public record Tiling(double[] spacing, int[] nodes, int[] core, int ramp) implements Serializable {
  /** The blocks, as cells of nodes. */
  public Cells blocks() {
    return new Cells(nodes, core);
  }

  public Grid patch() {
    return new Grid(Arrays.stream(core).map(size -> size + 2 * ramp).toArray(), spacing);
  }

  /** The first node of a block's patch along an axis. */
  public int first(int[] block, int axis) {
    return block[axis] * core[axis] - ramp;
  }

  /** The share that a block has in a node of its patch. The shares of all blocks add up to 1. */
  public double weight(int[] block, int axis, int node) {
    double rise = block[axis] == 0 ? 1 : smoothStep((node + 0.5) / (2 * ramp));
    double fall =
        (block[axis] + 1L) * core[axis] >= nodes[axis]
            ? 0
            : smoothStep((node - core[axis] + 0.5) / (2 * ramp));
    return rise - fall;
  }

  private static double smoothStep(double t) {
    double s = Math.max(0, Math.min(1, t));
    return s * s * (3 - 2 * s);
  }
}
