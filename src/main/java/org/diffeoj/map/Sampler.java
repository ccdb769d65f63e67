package org.diffeoj.map;

import static org.diffeoj.map.CubicConvolution.clamp;

import org.diffeoj.transform.Interpolation;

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
  private final CubicConvolution keys;

  /** Only the planes around the positions asked for need to be present. */
  Sampler(int[] size, float[][] planes, Interpolation interpolation) {
    width = size[0];
    height = size[1];
    depth = planes.length;
    this.planes = planes;
    this.interpolation = interpolation;
    keys = new CubicConvolution(width, height, planes);
  }

  private boolean contains(float x, float y, float z) {
    return x >= -0.5f
        && x <= width - 0.5f
        && y >= -0.5f
        && y <= height - 0.5f
        && z >= -0.5f
        && z <= depth - 0.5f;
  }

  float valueOr(float fill, float x, float y, float z) {
    return contains(x, y, z) ? at(x, y, z) : fill;
  }

  /** The value at a position that the image {@link #contains}. */
  private float at(float x, float y, float z) {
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

  /**
   * Within the range of the surrounding pixels, since overshoot would ring around spots; linear
   * beside a gap.
   */
  private float cubic(float x, float y, float z) {
    int i = floor(x);
    int j = floor(y);
    int left = clamp(i, width);
    int right = clamp(i + 1, width);
    int upper = clamp(j, height) * width;
    int lower = clamp(j + 1, height) * width;
    float min = Float.POSITIVE_INFINITY;
    float max = Float.NEGATIVE_INFINITY;
    for (int k = floor(z), last = depth == 1 ? k : k + 1; k <= last; k++) {
      float[] p = planes[clamp(k, depth)];
      float a = p[upper + left];
      float b = p[upper + right];
      float c = p[lower + left];
      float d = p[lower + right];
      min = Math.min(min, Math.min(Math.min(a, b), Math.min(c, d)));
      max = Math.max(max, Math.max(Math.max(a, b), Math.max(c, d)));
    }
    if (min == max) {
      return min;
    }
    float sum = keys.anywhere(x, y, z);
    return Float.isFinite(sum) ? Math.max(min, Math.min(max, sum)) : linear(x, y, z);
  }

  /** Positions are never below −1/2. */
  private static int floor(float position) {
    return position < 0 ? -1 : (int) position;
  }
}
