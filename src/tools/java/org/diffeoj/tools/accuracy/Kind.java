package org.diffeoj.tools.accuracy;

import java.util.Random;
import java.util.function.LongFunction;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;

/** Kinds of pair, each hard in one way. A seed draws the scene, the warp and the noise. */
public enum Kind {
  TISSUE(seed -> Pair.tissue(field(), 4, seed)),
  VOLUME(seed -> Pair.tissue(Geometry.of(64, 56, 48), 2, seed)),

  /** Noise is twice as strong as the signal. */
  DIM(seed -> pair(seed, 0.5, Scene.clouds(seed, 8), Scene.clouds(seed, 8), bend(3, seed))),

  /** Nothing bends. */
  AFFINE(
      seed -> {
        Warp warp =
            Warp.of(Affine.of(new double[] {1.06, 0.05, -0.03, 0.97}, new double[] {-9, 5}));
        return pair(seed, 0.3, Scene.clouds(seed, 8), Scene.clouds(seed, 8), warp);
      }),

  /** Neighbouring sections share their anatomy, and not their cells. */
  OTHER_CELLS(
      seed -> {
        Scene anatomy = Scene.clouds(seed, 22);
        return pair(
            seed,
            0.02,
            anatomy.plus(0.5, Scene.grain(seed + 1000, 4)),
            anatomy.plus(0.5, Scene.grain(seed + 2000, 4)),
            bend(3, seed));
      }),

  /** The template is dark where the reference is either bright or dark. */
  OTHER_STAIN(
      seed -> {
        Scene scene = Scene.clouds(seed, 12);
        return pair(seed, 0.02, scene, x -> 1 - 2 * Math.abs(scene.at(x) - 0.45), bend(3, seed));
      }),

  /** The pose of one region is far off elsewhere. */
  STRONG_BEND(
      seed -> {
        Scene scene = Scene.clouds(seed, 6);
        return pair(seed, 0.02, scene, scene, bend(12, seed).turned(90, field(), field()));
      }),

  /** Half of the image shows nothing. */
  HOLES(
      seed -> {
        Scene texture = Scene.clouds(seed, 5);
        Scene where = Scene.clouds(seed + 1000, 70);
        Scene scene = x -> 0.5 + (texture.at(x) - 0.5) / (1 + Math.exp(100 * (0.5 - where.at(x))));
        return pair(seed, 0.03, scene, scene, bend(4, seed));
      }),

  /** A few spots on a noisy ground. */
  SPARSE(
      seed -> {
        Scene peaks = Scene.clouds(seed, 14);
        Scene scene = x -> 0.1 + 5 * Math.max(0, peaks.at(x) - 0.82);
        return pair(seed, 0.1, scene, scene, bend(2, seed));
      }),

  /** A glow that stays still is brighter than the specimen. */
  GLOW(
      seed ->
          behind(seed, x -> 3 * Math.exp(-Math.pow(Math.hypot(x[0] - 90, x[1] - 110) / 80, 2)))),

  /** Each column, row and pixel of the camera has an offset. */
  CAMERA_PATTERN(
      seed -> {
        double[] offsets = new Random(seed).doubles(256 * 258, -0.3, 0.3).toArray();
        return behind(
            seed,
            x ->
                offsets[(int) x[0]]
                    + offsets[256 + (int) x[1]]
                    + offsets[(int) (256 * (x[1] + 2) + x[0])] / 2);
      }),

  /** No result is right. */
  UNRELATED(
      seed -> {
        double size = 4 + 26 * new Random(seed).nextDouble();
        Warp away = Warp.of(Affine.translation(1000, 0));
        return pair(seed, 0.02, Scene.clouds(seed, size), Scene.clouds(seed + 1000, size), away);
      });

  @SuppressWarnings("ImmutableEnumChecker")
  private final LongFunction<Pair> generator;

  Kind(LongFunction<Pair> generator) {
    this.generator = generator;
  }

  public Pair draw(long seed) {
    return generator.apply(seed);
  }

  private static Geometry field() {
    return Geometry.of(256, 256);
  }

  private static Warp bend(double amplitude, long seed) {
    return Warp.bending(field(), amplitude, seed);
  }

  private static Pair pair(long seed, double noise, Scene reference, Scene template, Warp warp) {
    return new Pair(
        Pair.photograph(field(), noise, 2 * seed, reference),
        Pair.photograph(field(), noise, 2 * seed + 1, template.movedBy(warp)),
        warp);
  }

  /** A specimen that moves, and something in both images that does not. */
  private static Pair behind(long seed, Scene still) {
    Scene specimen = Scene.clouds(seed, 9);
    Warp warp = bend(2, seed).then(Affine.translation(3, -2));
    return new Pair(
        Pair.photograph(field(), 0.03, 2 * seed, specimen.plus(1, still)),
        Pair.photograph(field(), 0.03, 2 * seed + 1, specimen.movedBy(warp).plus(1, still)),
        warp);
  }
}
