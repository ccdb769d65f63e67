package org.diffeoj.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.diffeoj.kernel.Kernels.LANES;
import static org.diffeoj.kernel.VectorKernels.FLOATS;

import jdk.incubator.vector.FloatVector;

/** {@link Kernels#butterfly} in one pass over its rows, where the scalar path takes five. */
final class VectorButterfly {
  private VectorButterfly() {}

  static void run(
      float[][] re, float[][] im, int first, int step, Kernels.Twiddles table, int turn, int n) {
    float[] ar = re[first];
    float[] ai = im[first];
    float[] br = re[first + step];
    float[] bi = im[first + step];
    float[] cr = re[first + 2 * step];
    float[] ci = im[first + 2 * step];
    float[] dr = re[first + 3 * step];
    float[] di = im[first + 3 * step];
    float[] cos = table.cos();
    float[] sin = table.sin();
    // The scalar path takes even the plain turns from the table. That shows in the signs of zeros.
    FloatVector zero = broadcast(FLOATS, sin[0]);
    FloatVector quarter = broadcast(FLOATS, cos[cos.length / 4]);
    FloatVector cos1 = broadcast(FLOATS, cos[turn]);
    FloatVector sin1 = broadcast(FLOATS, sin[turn]);
    FloatVector cos2 = broadcast(FLOATS, cos[2 * turn]);
    FloatVector sin2 = broadcast(FLOATS, sin[2 * turn]);
    FloatVector cos3 = broadcast(FLOATS, cos[3 * turn]);
    FloatVector sin3 = broadcast(FLOATS, sin[3 * turn]);
    for (int j = 0; j < n; j += LANES) {
      FloatVector ax = fromArray(FLOATS, ar, j);
      FloatVector ay = fromArray(FLOATS, ai, j);
      FloatVector bx = fromArray(FLOATS, br, j);
      FloatVector by = fromArray(FLOATS, bi, j);
      FloatVector cx = fromArray(FLOATS, cr, j);
      FloatVector cy = fromArray(FLOATS, ci, j);
      FloatVector dx = fromArray(FLOATS, dr, j);
      FloatVector dy = fromArray(FLOATS, di, j);

      FloatVector evenX = ax.add(cx);
      FloatVector evenY = ay.add(cy);
      FloatVector oddX = bx.add(dx);
      FloatVector oddY = by.add(dy);
      evenX.add(oddX).intoArray(ar, j);
      evenY.add(oddY).intoArray(ai, j);
      FloatVector x = evenX.sub(oddX);
      FloatVector y = evenY.sub(oddY);
      cos2.mul(x).add(sin2.mul(y)).intoArray(br, j);
      cos2.mul(y).sub(sin2.mul(x)).intoArray(bi, j);

      x = ax.sub(cx);
      y = ay.sub(cy);
      evenX = x.add(zero.mul(y));
      evenY = y.sub(zero.mul(x));
      x = bx.sub(dx);
      y = by.sub(dy);
      oddX = quarter.mul(x).add(y);
      oddY = quarter.mul(y).sub(x);
      x = evenX.sub(oddX);
      y = evenY.sub(oddY);
      cos3.mul(x).add(sin3.mul(y)).intoArray(dr, j);
      cos3.mul(y).sub(sin3.mul(x)).intoArray(di, j);
      x = evenX.add(oddX);
      y = evenY.add(oddY);
      if (turn == 0) {
        x.intoArray(cr, j);
        y.intoArray(ci, j);
      } else {
        cos1.mul(x).add(sin1.mul(y)).intoArray(cr, j);
        cos1.mul(y).sub(sin1.mul(x)).intoArray(ci, j);
      }
    }
  }
}
