package org.diffeoj.kernel;

/**
 * Some points, each as a cell of a field and a fraction into it. A point too near the field's edge
 * is a <i>stray</i>, and is left to the caller, who knows what lies beyond. It serves one thread.
 *
 * <p>Under a smooth map, neighbouring points mostly fall into neighbouring cells. The vector path
 * takes such a <i>run</i> at once, with plain loads. That is far quicker than gathering lanes.
 */
public final class Located {
  /** Positions from here on have no fraction that is worth the name. */
  private static final int FARTHEST = 1 << 22;

  final int rowStride;
  final int planeStride;
  final float[][] fractions;

  /** Each point's index within its plane, or −1 for a stray. */
  final int[] cells;

  final int[] planes;

  /** By axis, the first and the last cell in which a point is no stray. */
  final int[] low = new int[3];

  final int[] high = new int[3];

  int count;
  int[] strays = {};
  int strayCount;

  /** Where the runs begin, which only the vector path finds. Their number is −1 until it has. */
  int[] runs = {};

  int runCount = -1;

  /** For each vector of points, a bit for each after which a run must end. */
  int[] ends = {};

  /** Bounds on the cells and planes in which runs begin. */
  int lastCell;

  int lastPlane;

  /**
   * For up to so many points in a field of this size.
   *
   * @param margin the cells at either end of each axis whose points are strays
   */
  public Located(int capacity, int[] size, int margin) {
    rowStride = size[0];
    planeStride = size[0] * size[1];
    fractions = Kernels.newRows(size.length, capacity);
    cells = new int[capacity + 2 * Kernels.LANES];
    planes = new int[cells.length];
    for (int a = 0; a < size.length; a++) {
      low[a] = margin;
      high[a] = Math.min(size[a], FARTHEST) - 2 - margin;
    }
  }

  public int strayCount() {
    return strayCount;
  }

  /** The point that is the k-th stray. */
  public int stray(int k) {
    return strays[k];
  }

  /**
   * Puts n points, from {@code first} on, at shifts from the nodes of a periodic axis. A point's
   * axes must come in their order.
   *
   * @param shifts in cells, for all points
   * @param node that of the first point. Along x the others follow it, and elsewhere they share it.
   */
  public void shiftAround(int axis, int period, int node, float[] shifts, int first, int n) {
    float[] along = fractions[axis];
    int[] indices = axis == 2 ? planes : cells;
    int keep = axis == 1 ? 1 : 0;
    int stride = axis == 1 ? rowStride : 1;
    int advance = axis == 0 ? 1 : 0;
    for (int p = first, own = node; p < first + n; p++, own += advance) {
      int whole = (int) shifts[p];
      whole -= shifts[p] < whole ? 1 : 0;
      along[p] = shifts[p] - whole;
      int cell = own + whole;
      if (cell < 0 || cell >= period) {
        cell = Math.floorMod(cell, period);
      }
      indices[p] = keep * indices[p] + stride * cell;
    }
  }

  /** Forgets the points, to take n others. */
  public void reset(int n) {
    count = n;
    strayCount = 0;
    runCount = -1;
  }

  boolean isFlat() {
    return fractions.length == 2;
  }

  void addStray(int point) {
    if (strays.length == 0) {
      strays = new int[cells.length];
    }
    strays[strayCount++] = point;
  }
}
