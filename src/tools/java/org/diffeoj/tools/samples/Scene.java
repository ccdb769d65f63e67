package org.diffeoj.tools.samples;

import java.util.Arrays;
import java.util.Random;
import org.diffeoj.grid.Grid;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/** A value at every calibrated position; for a picture, a brightness from 0 to 1. */
@FunctionalInterface
public interface Scene {
  double at(double[] position);

  /** Smooth noise that goes on without end, from about 0 to 1, with features of about this size. */
  static Scene clouds(long seed, double size) {
    Random random = new Random(seed);
    double[][] waves = new double[60][4];
    for (double[] wave : waves) {
      Arrays.setAll(wave, a -> a < 3 ? 2 * random.nextGaussian() / size : 7 * random.nextDouble());
    }
    return x -> {
      double sum = 0;
      for (double[] wave : waves) {
        sum +=
            Math.sin(
                wave[0] * x[0] + wave[1] * x[1] + (x.length == 3 ? wave[2] * x[2] : 0) + wave[3]);
      }
      return 0.5 + sum / 30;
    };
  }

  /** Unlike {@link #clouds}, it is alike nowhere beyond this size, as cells are. */
  static Scene grain(long seed, double size) {
    Texture texture = new Texture(seed, size);
    return x -> 0.5 + texture.clouds(x) / 2.5;
  }

  default Scene plus(double weight, Scene other) {
    return position -> at(position) + weight * other.at(position);
  }

  /** The scene as a template shows it: what was at x is now at warp(x). */
  default Scene movedBy(Warp warp) {
    return position -> at(warp.inverse(position));
  }

  /** The values at the pixels' centres, with x running fastest. */
  default float[] draw(Geometry geometry) {
    Grid grid = geometry.grid();
    Affine toWorld = geometry.indexToWorld();
    float[] pixels = grid.newField();
    Parallel.points(
        pixels.length,
        (from, to) -> {
          double[] index = new double[grid.dimensions()];
          for (int i = from; i < to; i++) {
            for (int a = 0; a < index.length; a++) {
              index[a] = i / grid.stride(a) % grid.size(a);
            }
            pixels[i] = (float) at(toWorld.apply(index));
          }
        });
    return pixels;
  }

  /**
   * As a camera would record it: with noise that is {@code noise} at brightness 1 and less below.
   */
  default float[] photograph(Geometry geometry, double noise, long seed) {
    float[] pixels = draw(geometry);
    Random random = new Random(seed);
    for (int i = 0; i < pixels.length; i++) {
      double deviation = noise * Math.sqrt(0.1 + 0.9 * Math.max(0, pixels[i]));
      pixels[i] += (float) (deviation * random.nextGaussian());
    }
    return pixels;
  }
}
