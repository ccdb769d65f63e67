package org.diffeoj.tools.samples;

/** Random patterns that can be evaluated anywhere in two or three dimensions. */
final class Texture {
  private final long seed;
  private final double scale;

  /** A pattern whose features are about {@code scale} long. */
  Texture(long seed, double scale) {
    this.seed = seed;
    this.scale = scale;
  }

  /**
   * A position's place in a mosaic of cells. Distances are in cell widths.
   *
   * @param toBorder the distance to the cell's nearest wall
   * @param tone a number from 0 to 1 that is the same all over the cell
   */
  record Cell(double[] centre, double toCentre, double toBorder, double tone) {}

  /** Smooth noise between −1 and 1. */
  double clouds(double[] position) {
    long[] node = new long[position.length];
    double sum = 0;
    for (int corner = 0; corner < 1 << position.length; corner++) {
      double weight = 1;
      for (int a = 0; a < position.length; a++) {
        double x = position[a] / scale;
        double ease = step(0, 1, x - Math.floor(x));
        int upper = (corner >> a) & 1;
        node[a] = (long) Math.floor(x) + upper;
        weight *= upper == 1 ? ease : 1 - ease;
      }
      sum += weight * (2 * random(node, 0) - 1);
    }
    return sum;
  }

  /** The Voronoi cell, of one jittered site per lattice cell, that holds a position. */
  Cell cell(double[] position) {
    int d = position.length;
    long[] node = new long[d];
    double[] site = new double[d];
    double[] centre = new double[d];
    double nearest = Double.MAX_VALUE;
    double second = Double.MAX_VALUE;
    double tone = 0;
    for (int neighbour = 0; neighbour < (d == 2 ? 9 : 27); neighbour++) {
      for (int a = 0, rest = neighbour; a < d; a++, rest /= 3) {
        node[a] = (long) Math.floor(position[a] / scale) + rest % 3 - 1;
      }
      double squared = 0;
      for (int a = 0; a < d; a++) {
        site[a] = scale * (node[a] + 0.15 + 0.7 * random(node, a + 1));
        squared += (site[a] - position[a]) * (site[a] - position[a]);
      }
      double distance = Math.sqrt(squared) / scale;
      second = Math.min(second, Math.max(nearest, distance));
      if (distance < nearest) {
        nearest = distance;
        tone = random(node, 0);
        System.arraycopy(site, 0, centre, 0, d);
      }
    }
    return new Cell(centre, nearest, (second - nearest) / 2, tone);
  }

  /** Rises smoothly from 0 at {@code from} to 1 at {@code to}, which may be the smaller. */
  static double step(double from, double to, double x) {
    double t = Math.max(0, Math.min(1, (x - from) / (to - from)));
    return t * t * (3 - 2 * t);
  }

  /** A number from 0 to 1, by the SplitMix64 finaliser. */
  private double random(long[] node, int stream) {
    long hash = mix(8 * seed + stream);
    for (long coordinate : node) {
      hash = mix(hash + coordinate);
    }
    return (hash >>> 11) * 0x1p-53;
  }

  private static long mix(long value) {
    long z = value + 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
