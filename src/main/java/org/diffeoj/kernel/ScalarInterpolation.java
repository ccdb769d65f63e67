package org.diffeoj.kernel;

/** Linear and spline interpolation, point by point. */
final class ScalarInterpolation {
  private ScalarInterpolation() {}

  static void columns(int[] first, float[][] weights, float[] in, float[] out, int from, int to) {
    float[] a = weights[0];
    float[] b = weights[1];
    if (weights.length == 2) {
      for (int x = from; x < to; x++) {
        out[x] = a[x] * in[first[x]] + b[x] * in[first[x] + 1];
      }
      return;
    }
    float[] c = weights[2];
    float[] d = weights[3];
    for (int x = from; x < to; x++) {
      out[x] = fourTaps(in, first[x], a[x], b[x], c[x], d[x]);
    }
  }

  static void locate(Located points, float[][] positions, int n) {
    points.reset(n);
    float[] xs = positions[0];
    float[] ys = positions[1];
    float[] alongX = points.fractions[0];
    float[] alongY = points.fractions[1];
    int[] cells = points.cells;
    int stride = points.rowStride;
    float low = points.low[0];
    float endX = points.high[0] + 1;
    float endY = points.high[1] + 1;
    for (int p = 0; p < n; p++) {
      float x = xs[p];
      float y = ys[p];
      int i = (int) x;
      int j = (int) y;
      alongX[p] = x - i;
      alongY[p] = y - j;
      cells[p] = x >= low && y >= low && x < endX && y < endY ? j * stride + i : -1;
    }
    if (!points.isFlat()) {
      locatePlanes(points, positions[2]);
    }
    for (int p = 0; p < n; p++) {
      if (cells[p] < 0) {
        points.addStray(p);
      }
    }
  }

  private static void locatePlanes(Located points, float[] zs) {
    float[] alongZ = points.fractions[2];
    int[] planes = points.planes;
    float low = points.low[2];
    float end = points.high[2] + 1;
    for (int p = 0, n = points.count; p < n; p++) {
      float z = zs[p];
      int k = (int) z;
      planes[p] = k;
      alongZ[p] = z - k;
      if (!(z >= low && z < end)) {
        points.cells[p] = -1;
      }
    }
  }

  static void bilinear(Located points, float[] f, float[] out) {
    int[] cells = points.cells;
    int row = points.rowStride;
    float[] xs = points.fractions[0];
    float[] ys = points.fractions[1];
    for (int p = 0, n = points.count; p < n; p++) {
      int i = cells[p];
      if (i >= 0) {
        float a = f[i] + xs[p] * (f[i + 1] - f[i]);
        float b = f[i + row] + xs[p] * (f[i + row + 1] - f[i + row]);
        out[p] = a + ys[p] * (b - a);
      }
    }
  }

  static void trilinear(Located points, float[][] fields, float[] out) {
    int[] cells = points.cells;
    int[] planes = points.planes;
    int row = points.rowStride;
    boolean apart = fields.length > 1;
    int plane = apart ? 0 : points.planeStride;
    float[] xs = points.fractions[0];
    float[] ys = points.fractions[1];
    float[] zs = points.fractions[2];
    float[] whole = fields[0];
    for (int p = 0, n = points.count; p < n; p++) {
      if (cells[p] >= 0) {
        float[] near = apart ? fields[planes[p]] : whole;
        float[] far = apart ? fields[planes[p] + 1] : whole;
        int i = planes[p] * plane + cells[p];
        int k = i + plane;
        float x = xs[p];
        float a = near[i] + x * (near[i + 1] - near[i]);
        float b = near[i + row] + x * (near[i + row + 1] - near[i + row]);
        float c = far[k] + x * (far[k + 1] - far[k]);
        float d = far[k + row] + x * (far[k + row + 1] - far[k + row]);
        a += ys[p] * (b - a);
        c += ys[p] * (d - c);
        out[p] = a + zs[p] * (c - a);
      }
    }
  }

  static void spline(Located points, CubicWeights weights, float[] c, float[] out) {
    float[][] x = weights.taps[0];
    float[][] y = weights.taps[1];
    float[][] z = weights.taps[2];
    int row = points.rowStride;
    int plane = points.planeStride;
    for (int p = 0, n = points.count; p < n; p++) {
      float x0 = x[0][p];
      float x1 = x[1][p];
      float x2 = x[2][p];
      float x3 = x[3][p];
      float y0 = y[0][p];
      float y1 = y[1][p];
      float y2 = y[2][p];
      float y3 = y[3][p];
      int i = points.planes[p] * plane + points.cells[p];
      float sum = 0;
      for (float[] tap : z) {
        float layer =
            y0 * fourTaps(c, i, x0, x1, x2, x3)
                + y1 * fourTaps(c, i + row, x0, x1, x2, x3)
                + y2 * fourTaps(c, i + 2 * row, x0, x1, x2, x3)
                + y3 * fourTaps(c, i + 3 * row, x0, x1, x2, x3);
        sum += tap[p] * layer;
        i += plane;
      }
      out[p] = sum;
    }
  }

  static float fourTaps(float[] c, int i, float w0, float w1, float w2, float w3) {
    return (w0 * c[i] + w1 * c[i + 1]) + (w2 * c[i + 2] + w3 * c[i + 3]);
  }
}
