package org.diffeoj.tools.samples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/**
 * Two noisy pictures of one scene, and the warp between them.
 *
 * <pre>{@code
 * Pair pair = Pair.tissue(Geometry.of(96, 80), 2.5, 1);
 * Result result = Registration.of(pair.reference(), pair.template()).run();
 * }</pre>
 */
public record Pair(Image reference, Image template, Warp warp) {
  public static final double NOISE = 0.025;

  /** Tissue, bent by about {@code amplitude} calibrated units. */
  public static Pair tissue(Geometry geometry, double amplitude, long seed) {
    Warp warp = Warp.bending(geometry, amplitude, seed);
    return of(geometry, geometry, warp, seed, new Tissue(geometry, seed));
  }

  /** A brain, bent by about {@code amplitude} calibrated units. */
  public static Pair brain(Geometry geometry, double amplitude, long seed) {
    Warp warp = Warp.bending(geometry, amplitude, seed);
    return of(geometry, geometry, warp, seed, new Brain(geometry, seed));
  }

  /** Any scenes, one per channel, under any warp. The seed is that of the noise. */
  public static Pair of(
      Geometry reference, Geometry template, Warp warp, long seed, Scene... channels) {
    Scene[] moved = Arrays.stream(channels).map(scene -> scene.movedBy(warp)).toArray(Scene[]::new);
    return new Pair(
        photograph(reference, NOISE, 2 * seed, channels),
        photograph(template, NOISE, 2 * seed + 1, moved),
        warp);
  }

  /** One noisy picture, with a channel per scene. */
  public static Image photograph(Geometry geometry, double noise, long seed, Scene... channels) {
    float[][] pixels = new float[channels.length][];
    Arrays.setAll(pixels, c -> channels[c].photograph(geometry, noise, 1000 * seed + c));
    return image(geometry, pixels);
  }

  /** Wraps one array per channel. */
  public static Image image(Geometry geometry, float[]... channels) {
    return Pixels.wrap(geometry, List.of(channels));
  }

  /** A lattice of positions that lies inside the tissue or the brain. */
  public List<double[]> referencePoints() {
    Frame frame = Frame.of(reference.geometry());
    int perAxis = frame.dimensions() == 2 ? 9 : 6;
    List<double[]> points = new ArrayList<>();
    for (int node = 0; node < Math.pow(perAxis, frame.dimensions()); node++) {
      double[] point = new double[frame.dimensions()];
      double squaredRadius = 0;
      for (int a = 0, rest = node; a < point.length; a++, rest /= perAxis) {
        double unit = 1.4 * (rest % perAxis) / (perAxis - 1) - 0.7;
        point[a] = frame.centre()[a] + unit * frame.extent()[a] / 2;
        squaredRadius += unit * unit;
      }
      if (squaredRadius < 0.75 * 0.75) {
        points.add(point);
      }
    }
    return points;
  }

  /** Where the reference's points are in the template. */
  public List<double[]> templatePoints() {
    return referencePoints().stream().map(warp::apply).toList();
  }

  /**
   * The mean distance at the points between the warp and another map from reference to template.
   */
  public double meanError(UnaryOperator<double[]> map) {
    return referencePoints().stream()
        .mapToDouble(point -> distance(map.apply(point), warp.apply(point)))
        .average()
        .orElseThrow();
  }

  public static double distance(double[] from, double[] to) {
    double distance = 0;
    for (int a = 0; a < from.length; a++) {
      distance = Math.hypot(distance, to[a] - from[a]);
    }
    return distance;
  }
}
