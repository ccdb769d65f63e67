package org.diffeoj.kernel;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.NE;
import static org.diffeoj.kernel.Kernels.LANES;
import static org.diffeoj.kernel.VectorKernels.FLOATS;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/** Locates points, and finds the runs among them. */
final class VectorRuns {
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_256;

  /** Adding it rounds to a whole number, which the sum's low bits then hold. */
  private static final float ROUNDER = 1.5f * (1 << 23);

  private VectorRuns() {}

  static void locate(Located points, float[][] positions, int n) {
    points.reset(n);
    Arrays.fill(points.cells, 0, n + LANES, 0);
    for (int a = 0; a < points.fractions.length; a++) {
      locateAlong(points, a, positions[a]);
    }
    find(points);
  }

  /** The end of the last vector that a run loads from its own cell on, within a plane. */
  static int endInPlane(Located points) {
    if (points.runCount < 0) {
      find(points);
    }
    return points.lastCell + LANES;
  }

  /** The same within the whole field. */
  static long endInField(Located points) {
    return endInPlane(points) + (long) points.lastPlane * points.planeStride;
  }

  /** A stray's cell is set to −1, and stays so along the axes that follow. */
  private static void locateAlong(Located points, int axis, float[] positions) {
    float[] fractions = points.fractions[axis];
    int[] cells = points.cells;
    int[] planes = points.planes;
    FloatVector rounder = FloatVector.broadcast(FLOATS, ROUNDER);
    FloatVector one = FloatVector.broadcast(FLOATS, 1f);
    IntVector bits = IntVector.broadcast(INTS, Float.floatToRawIntBits(ROUNDER));
    IntVector low = IntVector.broadcast(INTS, points.low[axis]);
    IntVector high = IntVector.broadcast(INTS, points.high[axis]);
    IntVector stride = IntVector.broadcast(INTS, axis == 0 ? 1 : axis == 1 ? points.rowStride : 0);
    for (int p = 0, n = points.count; p < n; p += LANES) {
      FloatVector position = FloatVector.fromArray(FLOATS, positions, p);
      FloatVector sum = position.add(rounder);
      sum = sum.blend(sum.sub(one), sum.sub(rounder).compare(GT, position));
      position.sub(sum.sub(rounder)).intoArray(fractions, p);
      IntVector whole = sum.reinterpretAsInts().sub(bits);
      IntVector cell = IntVector.fromArray(INTS, cells, p);
      IntVector stray = whole.sub(low).or(high.sub(whole)).or(cell).lanewise(ASHR, 31);
      cell.add(whole.mul(stride)).or(stray).intoArray(cells, p);
      if (axis == 2) {
        whole.intoArray(planes, p);
      }
    }
  }

  /** A run ends after a vector's lanes, or where the next point is not in the next cell. */
  private static void find(Located points) {
    int[] cells = points.cells;
    if (points.runs.length == 0) {
      points.runs = new int[cells.length];
      points.ends = new int[cells.length / LANES + 1];
    }
    int[] ends = points.ends;
    markEnds(cells, points.planes, points.count, ends);
    int[] runs = points.runs;
    int count = 0;
    int lastCell = 0;
    int lastPlane = 0;
    points.strayCount = 0;
    for (int p = 0; p < points.count; ) {
      if (cells[p] < 0) {
        points.addStray(p++);
      } else {
        runs[count++] = p;
        lastCell = Math.max(lastCell, cells[p]);
        lastPlane = Math.max(lastPlane, points.planes[p]);
        int ahead = (ends[p >> 3] | ends[(p >> 3) + 1] << LANES) >> (p & 7);
        p += 1 + Integer.numberOfTrailingZeros(ahead | 1 << (LANES - 1));
      }
    }
    points.runCount = count;
    points.lastCell = lastCell;
    points.lastPlane = lastPlane;
  }

  private static void markEnds(int[] cells, int[] planes, int n, int[] ends) {
    IntVector one = IntVector.broadcast(INTS, 1);
    IntVector zero = IntVector.zero(INTS);
    for (int p = 0; p < n; p += LANES) {
      IntVector step =
          IntVector.fromArray(INTS, cells, p + 1).sub(IntVector.fromArray(INTS, cells, p));
      IntVector rise =
          IntVector.fromArray(INTS, planes, p + 1).sub(IntVector.fromArray(INTS, planes, p));
      ends[p >> 3] = (int) step.sub(one).or(rise).compare(NE, zero).toLong();
    }
  }
}
