package org.diffeoj.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.diffeoj.kernel.Kernels.LANES;
import static org.diffeoj.kernel.VectorKernels.FLOATS;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;

/**
 * {@link Kernels#columns} by shuffles. Where a row is enlarged, the inputs of a vector's lanes lie
 * within one vector.
 */
final class VectorColumns implements Kernels.Columns {
  private final int[] first;
  private final float[][] weights;

  /** Each output's input, relative to that of the first lane in its vector. */
  private final float[] offsets;

  /** The outputs whose inputs lie beyond that vector. */
  private final int[] others;

  VectorColumns(int[] first, float[][] weights) {
    this.first = first;
    this.weights = weights;
    int[] far = new int[first.length];
    int count = 0;
    offsets = Kernels.newRow(first.length);
    for (int x = 0; x < first.length; x++) {
      int offset = first[x] - first[x - x % LANES];
      boolean near = offset >= 0 && offset < LANES;
      offsets[x] = near ? offset : 0;
      far[count] = x;
      count += near ? 0 : 1;
    }
    others = Arrays.copyOf(far, count);
  }

  @Override
  public void apply(float[] in, float[] out) {
    if (others.length > first.length / 4) {
      ScalarInterpolation.columns(first, weights, in, out, 0, first.length);
      return;
    }
    shuffleAndAdd(in, out);
    for (int x : others) {
      ScalarInterpolation.columns(first, weights, in, out, x, x + 1);
    }
  }

  private void shuffleAndAdd(float[] in, float[] out) {
    for (int x = 0; x < first.length; x += LANES) {
      FloatVector lanes = fromArray(FLOATS, offsets, x);
      int i = first[x];
      FloatVector a =
          lanes.selectFrom(fromArray(FLOATS, in, i)).mul(fromArray(FLOATS, weights[0], x));
      FloatVector b =
          lanes.selectFrom(fromArray(FLOATS, in, i + 1)).mul(fromArray(FLOATS, weights[1], x));
      if (weights.length == 2) {
        a.add(b).intoArray(out, x);
      } else {
        FloatVector c =
            lanes.selectFrom(fromArray(FLOATS, in, i + 2)).mul(fromArray(FLOATS, weights[2], x));
        FloatVector d =
            lanes.selectFrom(fromArray(FLOATS, in, i + 3)).mul(fromArray(FLOATS, weights[3], x));
        a.add(b).add(c.add(d)).intoArray(out, x);
      }
    }
  }
}
