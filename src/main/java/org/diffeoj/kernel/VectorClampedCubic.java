package org.diffeoj.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.diffeoj.kernel.VectorKernels.FLOATS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;

/** {@link Kernels#clampedCubic}, run by run as in {@link VectorInterpolation}. */
final class VectorClampedCubic {
  private VectorClampedCubic() {}

  static void interpolate(Located points, CubicWeights weights, float[][] planes, float[] out) {
    int row = points.rowStride;
    int ahead = points.isFlat() ? 0 : 1;
    FloatVector zero = FloatVector.zero(FLOATS);
    for (int r = 0, n = points.runCount; r < n; r++) {
      int p = points.runs[r];
      int k = points.planes[p];
      int i = points.cells[p];
      FloatVector a = fromArray(FLOATS, planes[k], i);
      FloatVector b = fromArray(FLOATS, planes[k], i + 1);
      FloatVector c = fromArray(FLOATS, planes[k], i + row);
      FloatVector d = fromArray(FLOATS, planes[k], i + row + 1);
      FloatVector least = a.min(b).min(c.min(d));
      FloatVector greatest = a.max(b).max(c.max(d));
      if (ahead > 0) {
        a = fromArray(FLOATS, planes[k + 1], i);
        b = fromArray(FLOATS, planes[k + 1], i + 1);
        c = fromArray(FLOATS, planes[k + 1], i + row);
        d = fromArray(FLOATS, planes[k + 1], i + row + 1);
        least = least.min(a.min(b).min(c.min(d)));
        greatest = greatest.max(a.max(b).max(c.max(d)));
      }
      VectorMask<Float> even = least.compare(EQ, greatest);
      if (even.allTrue()) {
        least.add(zero).intoArray(out, p);
        continue;
      }
      sum(weights, p, planes, k - ahead, i, row, out);
      FloatVector sum = fromArray(FLOATS, out, p);
      // sum − sum is NaN unless the sum is finite.
      sum.blend(least, sum.compare(LT, least))
          .blend(greatest, sum.compare(GT, greatest))
          .add(sum.sub(sum))
          .blend(least.add(zero), even)
          .intoArray(out, p);
    }
  }

  private static void sum(
      CubicWeights weights, int p, float[][] planes, int first, int cell, int row, float[] out) {
    float[][] x = weights.taps[0];
    float[][] y = weights.taps[1];
    float[][] z = weights.taps[2];
    FloatVector x0 = fromArray(FLOATS, x[0], p);
    FloatVector x1 = fromArray(FLOATS, x[1], p);
    FloatVector x2 = fromArray(FLOATS, x[2], p);
    FloatVector x3 = fromArray(FLOATS, x[3], p);
    FloatVector y0 = fromArray(FLOATS, y[0], p);
    FloatVector y1 = fromArray(FLOATS, y[1], p);
    FloatVector y2 = fromArray(FLOATS, y[2], p);
    FloatVector y3 = fromArray(FLOATS, y[3], p);
    FloatVector.zero(FLOATS).intoArray(out, p);
    for (int k = 0; k < z.length; k++) {
      float[] f = planes[first + k];
      int i = cell - row - 1;
      FloatVector a = x0.mul(fromArray(FLOATS, f, i)).add(x1.mul(fromArray(FLOATS, f, i + 1)));
      a = a.add(x2.mul(fromArray(FLOATS, f, i + 2)).add(x3.mul(fromArray(FLOATS, f, i + 3))));
      i += row;
      FloatVector b = x0.mul(fromArray(FLOATS, f, i)).add(x1.mul(fromArray(FLOATS, f, i + 1)));
      b = b.add(x2.mul(fromArray(FLOATS, f, i + 2)).add(x3.mul(fromArray(FLOATS, f, i + 3))));
      i += row;
      FloatVector c = x0.mul(fromArray(FLOATS, f, i)).add(x1.mul(fromArray(FLOATS, f, i + 1)));
      c = c.add(x2.mul(fromArray(FLOATS, f, i + 2)).add(x3.mul(fromArray(FLOATS, f, i + 3))));
      i += row;
      FloatVector d = x0.mul(fromArray(FLOATS, f, i)).add(x1.mul(fromArray(FLOATS, f, i + 1)));
      d = d.add(x2.mul(fromArray(FLOATS, f, i + 2)).add(x3.mul(fromArray(FLOATS, f, i + 3))));
      FloatVector layer = y0.mul(a).add(y1.mul(b)).add(y2.mul(c).add(y3.mul(d)));
      fromArray(FLOATS, out, p).add(layer.mul(fromArray(FLOATS, z[k], p))).intoArray(out, p);
    }
  }
}
