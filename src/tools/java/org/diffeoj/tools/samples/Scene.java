package org.diffeoj.tools.samples;

import java.util.Random;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.Affine;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Geometry;

/** A value at every calibrated position; for a picture, a brightness from 0 to 1. */
@FunctionalInterface
public interface Scene {
  double at(double[] position);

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
