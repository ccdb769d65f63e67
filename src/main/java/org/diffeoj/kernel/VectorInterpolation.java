package org.diffeoj.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.diffeoj.kernel.VectorKernels.FLOATS;

import jdk.incubator.vector.FloatVector;

/**
 * Interpolation run by run. Each run fills a whole vector, and the next overwrites the lanes that
 * lay beyond its end.
 */
final class VectorInterpolation {
  private VectorInterpolation() {}

  static void bilinear(Located points, float[] f, float[] out) {
    int[] runs = points.runs;
    int[] cells = points.cells;
    int row = points.rowStride;
    float[] xs = points.fractions[0];
    float[] ys = points.fractions[1];
    for (int r = 0, n = points.runCount; r < n; r++) {
      int p = runs[r];
      int i = cells[p];
      FloatVector x = fromArray(FLOATS, xs, p);
      FloatVector a = fromArray(FLOATS, f, i);
      FloatVector b = fromArray(FLOATS, f, i + row);
      a = fromArray(FLOATS, f, i + 1).sub(a).mul(x).add(a);
      b = fromArray(FLOATS, f, i + row + 1).sub(b).mul(x).add(b);
      b.sub(a).mul(fromArray(FLOATS, ys, p)).add(a).intoArray(out, p);
    }
  }

  static void trilinear(Located points, float[][] fields, float[] out) {
    int[] runs = points.runs;
    int[] cells = points.cells;
    int[] planes = points.planes;
    int row = points.rowStride;
    int apart = fields.length > 1 ? 1 : 0;
    int plane = (1 - apart) * points.planeStride;
    float[] xs = points.fractions[0];
    float[] ys = points.fractions[1];
    float[] zs = points.fractions[2];
    for (int r = 0, n = points.runCount; r < n; r++) {
      int p = runs[r];
      int i = planes[p] * plane + cells[p];
      int k = i + plane;
      float[] near = fields[apart * planes[p]];
      float[] far = fields[apart * (planes[p] + 1)];
      FloatVector x = fromArray(FLOATS, xs, p);
      FloatVector y = fromArray(FLOATS, ys, p);
      FloatVector a = fromArray(FLOATS, near, i);
      FloatVector b = fromArray(FLOATS, near, i + row);
      FloatVector c = fromArray(FLOATS, far, k);
      FloatVector d = fromArray(FLOATS, far, k + row);
      a = fromArray(FLOATS, near, i + 1).sub(a).mul(x).add(a);
      b = fromArray(FLOATS, near, i + row + 1).sub(b).mul(x).add(b);
      c = fromArray(FLOATS, far, k + 1).sub(c).mul(x).add(c);
      d = fromArray(FLOATS, far, k + row + 1).sub(d).mul(x).add(d);
      a = b.sub(a).mul(y).add(a);
      c = d.sub(c).mul(y).add(c);
      c.sub(a).mul(fromArray(FLOATS, zs, p)).add(a).intoArray(out, p);
    }
  }

  static void spline(Located points, CubicWeights weights, float[] f, float[] out) {
    float[][] x = weights.taps[0];
    float[][] y = weights.taps[1];
    float[][] z = weights.taps[2];
    int row = points.rowStride;
    int plane = points.planeStride;
    for (int r = 0, n = points.runCount; r < n; r++) {
      int p = points.runs[r];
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
        int i = (points.planes[p] + k) * plane + points.cells[p];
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
        FloatVector layer = y0.mul(a).add(y1.mul(b)).add(y2.mul(c)).add(y3.mul(d));
        fromArray(FLOATS, out, p).add(layer.mul(fromArray(FLOATS, z[k], p))).intoArray(out, p);
      }
    }
  }
}
