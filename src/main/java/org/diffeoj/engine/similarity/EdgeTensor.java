package org.diffeoj.engine.similarity;

import java.util.Arrays;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Spread;
import org.diffeoj.parallel.Parallel;

/**
 * Which way edges run, as a feature that no change of contrast alters: the traceless part of g·gᵀ /
 * (|g|² + m), for the gradient g and twice the median m of |g|².
 *
 * <p>It is the same whichever side of an edge is brighter, and it saturates, so that each pixel has
 * one vote. In 2D it is the gradient with its angle doubled. It has 2 components, and 5 in 3D, in
 * an orthonormal basis. Where there are no data, it is 0.
 */
public final class EdgeTensor {
  /** The σ, in cells, with which an image should be smoothed first. */
  public static final double SMOOTHING = 0.75;

  /** The σ, in cells, beyond which brightness is shading. */
  private static final double SHADING = 2.5;

  /** The σ, in cells, beyond which a common direction is grain, and no detail. */
  private static final double DETAIL = 4;

  /** Smaller gradients, in shares of the range per cell, are rounding or the tail of a blur. */
  private static final float FAINTEST = 3e-4f;

  private static final int SAMPLES = 255;
  private static final float ROOT_THIRD = (float) Math.sqrt(1 / 3.0);

  private EdgeTensor() {}

  public static float[][] of(Raster image) {
    float[][] gradient = Features.gradient(withoutShading(image));
    return of(gradient, typicalSquare(gradient));
  }

  /** With this m. */
  public static float[][] of(float[][] gradient, float typical) {
    float[][] tensor = new float[gradient.length == 2 ? 2 : 5][gradient[0].length];
    Parallel.points(
        gradient[0].length,
        (from, to) -> {
          if (gradient.length == 2) {
            tensor2d(gradient[0], gradient[1], typical, tensor, from, to);
          } else {
            tensor3d(gradient[0], gradient[1], gradient[2], typical, tensor, from, to);
          }
        });
    return tensor;
  }

  /** Less its own local mean. One side of a correlation is enough. */
  public static float[][] detail(Raster image) {
    float[][] tensor = of(image);
    Surroundings surroundings = new Surroundings(image.lattice(), DETAIL);
    float[] mean = image.grid().newField();
    for (float[] component : tensor) {
      surroundings.mean(new Raster(image.lattice(), component, false), mean);
      subtractRun(mean, component);
    }
    return tensor;
  }

  /** m, from a sample that leaves out what is flat. */
  public static float typicalSquare(float[][] gradient) {
    float[] sample = new float[SAMPLES];
    int count = 0;
    for (int s = 0; s < 4 * SAMPLES && count < SAMPLES; s++) {
      int i = Spread.index(s, gradient[0].length);
      float square = 0;
      for (float[] component : gradient) {
        square += component[i] * component[i];
      }
      sample[count] = square;
      count += square > 1e-10f ? 1 : 0;
    }
    Arrays.sort(sample, 0, count);
    return Math.max(FAINTEST * FAINTEST, 2 * sample[count / 2]);
  }

  private static void subtractRun(float[] mean, float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] == 0 ? 0 : values[i] - mean[i];
    }
  }

  private static void tensor2d(float[] gx, float[] gy, float m, float[][] out, int from, int to) {
    for (int i = from; i < to; i++) {
      float x = gx[i];
      float y = gy[i];
      float w = 1 / (x * x + y * y + m);
      if (w > 0) {
        out[0][i] = w * (x * x - y * y);
        out[1][i] = w * 2 * x * y;
      }
    }
  }

  private static void tensor3d(
      float[] gx, float[] gy, float[] gz, float m, float[][] out, int from, int to) {
    for (int i = from; i < to; i++) {
      float x = gx[i];
      float y = gy[i];
      float z = gz[i];
      float w = 1 / (x * x + y * y + z * z + m);
      if (w > 0) {
        out[0][i] = w * (x * x - y * y);
        out[1][i] = w * 2 * x * y;
        out[2][i] = w * 2 * x * z;
        out[3][i] = w * 2 * y * z;
        out[4][i] = w * ROOT_THIRD * (2 * z * z - x * x - y * y);
      }
    }
  }

  /**
   * The image less its local mean. Shading would otherwise turn the gradients of faint detail its
   * own way.
   */
  public static Raster withoutShading(Raster image) {
    float[] detail = image.grid().newField();
    new Surroundings(image.lattice(), SHADING).mean(image, detail);
    Fields.combine(1, image.values(), -1, detail, detail);
    return image.withValues(detail);
  }
}
