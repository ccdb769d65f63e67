package org.diffeoj.transform;

/**
 * Reads one channel between its pixels. The border pixels extend half a pixel outwards. A gap (NaN)
 * keeps its size: it is returned where it is the closest pixel, and passed over elsewhere.
 */
final class Sampler {
  private final int width;
  private final int height;
  private final int depth;
  private final float[][] planes;
  private final Interpolation interpolation;
  private final float min;
  private final float max;

  /** Only the planes around the positions asked for need to be present. */
  Sampler(int[] size, float[][] planes, Interpolation interpolation, ValueRange range) {
    width = size[0];
    height = size[1];
    depth = planes.length;
    this.planes = planes;
    this.interpolation = interpolation;
    min = range.min();
    max = range.max();
  }

  boolean contains(float x, float y, float z) {
    return x >= -0.5f
        && x <= width - 0.5f
        && y >= -0.5f
        && y <= height - 0.5f
        && z >= -0.5f
        && z <= depth - 0.5f;
  }

  /** The value at a position that the image {@link #contains}. */
  float at(float x, float y, float z) {
    if (interpolation == Interpolation.CUBIC) {
      return cubic(x, y, z);
    }
    if (interpolation == Interpolation.NEAREST) {
      return nearest(x, y, z);
    }
    return interpolation == Interpolation.LINEAR ? linear(x, y, z) : label(x, y, z);
  }

  private float nearest(float x, float y, float z) {
    return planes[clamp(Math.round(z), depth)][
        clamp(Math.round(y), height) * width + clamp(Math.round(x), width)];
  }

  private float linear(float x, float y, float z) {
    int k = floor(z);
    double value = linearInPlane(planes[clamp(k, depth)], x, y);
    if (depth > 1) {
      value = between(value, linearInPlane(planes[clamp(k + 1, depth)], x, y), z - k);
    }
    return Double.isFinite(value) ? (float) value : linearBesideGap(x, y, z);
  }

  private double linearInPlane(float[] plane, float x, float y) {
    int i = floor(x);
    int j = floor(y);
    int left = clamp(i, width);
    int right = clamp(i + 1, width);
    int upper = clamp(j, height) * width;
    int lower = clamp(j + 1, height) * width;
    return between(
        between(plane[upper + left], plane[upper + right], x - i),
        between(plane[lower + left], plane[lower + right], x - i),
        y - j);
  }

  private static double between(double first, double second, float t) {
    return first + t * (second - first);
  }

  private float linearBesideGap(float x, float y, float z) {
    float closest = nearest(x, y, z);
    if (!Float.isFinite(closest)) {
      return closest;
    }
    // Summing differences keeps a flat region exactly flat.
    double sum = 0;
    double total = 0;
    for (int corner = 0; corner < corners(); corner++) {
      float value = cornerValue(corner, x, y, z);
      if (Float.isFinite(value)) {
        float weight = cornerWeight(corner, x, y, z);
        sum += weight * ((double) value - closest);
        total += weight;
      }
    }
    return (float) (closest + sum / total);
  }

  private float label(float x, float y, float z) {
    float winner = nearest(x, y, z);
    float most = share(winner, x, y, z);
    for (int corner = 0; corner < corners() && most < 0.5f; corner++) {
      float candidate = cornerValue(corner, x, y, z);
      float share = share(candidate, x, y, z);
      if (share > most) {
        most = share;
        winner = candidate;
      }
    }
    return winner;
  }

  /** The linear interpolation of "has this label". */
  private float share(float label, float x, float y, float z) {
    float share = 0;
    for (int corner = 0; corner < corners(); corner++) {
      if (Float.compare(cornerValue(corner, x, y, z), label) == 0) {
        share += cornerWeight(corner, x, y, z);
      }
    }
    return share;
  }

  private int corners() {
    return depth == 1 ? 4 : 8;
  }

  /** A corner's bits say, for x, y and z, whether it is the pixel above the position. */
  private float cornerValue(int corner, float x, float y, float z) {
    int i = clamp(floor(x) + (corner & 1), width);
    int j = clamp(floor(y) + ((corner >> 1) & 1), height);
    return planes[clamp(floor(z) + (corner >> 2), depth)][j * width + i];
  }

  private float cornerWeight(int corner, float x, float y, float z) {
    float inPlane = hat(corner & 1, x) * hat(corner & 2, y);
    return depth == 1 ? inPlane : inPlane * hat(corner & 4, z);
  }

  private static float hat(int above, float position) {
    float t = position - floor(position);
    return above == 0 ? 1 - t : t;
  }

  private float cubic(float x, float y, float z) {
    int i = floor(x);
    int j = floor(y);
    int k = floor(z);
    float tx = x - i;
    float ty = y - j;
    float tz = z - k;
    float x0 = outer(tx);
    float x2 = inner(1 - tx);
    float x3 = outer(1 - tx);
    float x1 = 1 - x0 - x2 - x3;
    float y0 = outer(ty);
    float y2 = inner(1 - ty);
    float y3 = outer(1 - ty);
    float y1 = 1 - y0 - y2 - y3;
    boolean interior = i >= 1 && i < width - 2 && j >= 1 && j < height - 2;
    int taps = depth == 1 ? 1 : 4;
    float sum = 0;
    for (int tap = 0; tap < taps; tap++) {
      float[] p = planes[clamp(k - 1 + tap, depth)];
      int at = (j - 1) * width + i - 1;
      float inPlane =
          interior
              ? (y0 * row(p, at, x0, x1, x2, x3) + y1 * row(p, at + width, x0, x1, x2, x3))
                  + (y2 * row(p, at + 2 * width, x0, x1, x2, x3)
                      + y3 * row(p, at + 3 * width, x0, x1, x2, x3))
              : cubicAtBorder(p, i, j, tx, ty);
      sum += taps == 1 ? inPlane : weight(tap, tz) * inPlane;
    }
    if (sum >= min && sum <= max) {
      return sum;
    }
    return Float.isFinite(sum) ? (sum < min ? min : max) : linear(x, y, z);
  }

  private float cubicAtBorder(float[] plane, int i, int j, float tx, float ty) {
    float sum = 0;
    for (int b = 0; b < 4; b++) {
      int start = clamp(j - 1 + b, height) * width;
      float row = 0;
      for (int a = 0; a < 4; a++) {
        row += weight(a, tx) * plane[start + clamp(i - 1 + a, width)];
      }
      sum += weight(b, ty) * row;
    }
    return sum;
  }

  private static float row(float[] p, int i, float w0, float w1, float w2, float w3) {
    return (w0 * p[i] + w1 * p[i + 1]) + (w2 * p[i + 2] + w3 * p[i + 3]);
  }

  /** Keys' kernel with a = −1/2, for the four pixels around a position a fraction t past tap 1. */
  private static float weight(int tap, float t) {
    return tap == 0 ? outer(t) : tap == 1 ? inner(t) : tap == 2 ? inner(1 - t) : outer(1 - t);
  }

  /** The kernel at distance t. */
  private static float inner(float t) {
    return 1 + t * t * (1.5f * t - 2.5f);
  }

  /** The kernel at distance 1 + t. */
  private static float outer(float t) {
    return -0.5f * t * (1 - t) * (1 - t);
  }

  /** Positions are never below −1/2. */
  private static int floor(float position) {
    return position < 0 ? -1 : (int) position;
  }

  private static int clamp(int index, int size) {
    return Math.max(0, Math.min(size - 1, index));
  }
}
