package org.diffeoj.engine.similarity;

import java.util.Arrays;
import org.diffeoj.engine.Tuning;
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

  private static final float ROOT_THIRD = (float) Math.sqrt(1 / 3.0);

  private EdgeTensor() {}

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

  /**
   * Of an image {@link #withoutShading}, less its local mean: a direction that is common over a
   * wide area is grain, and no detail.
   */
  public static float[][] withoutGrain(Raster image) {
    float[][] gradient = Features.gradient(image);
    float[][] tensor = of(gradient, typicalSquare(gradient));
    Window window = new Window(image.lattice(), Tuning.WINDOW);
    float[] mean = image.grid().newField();
    for (float[] component : tensor) {
      window.mean(new Raster(image.lattice(), component, false), mean);
      subtractRun(mean, component);
    }
    return tensor;
  }

  /** m, from a sample that leaves out what is flat. */
  public static float typicalSquare(float[][] gradient) {
    float[] sample = new float[Tuning.SAMPLES / 4];
    int count = 0;
    for (int s = 0; s < Tuning.SAMPLES && count < sample.length; s++) {
      int i = Spread.index(s, gradient[0].length);
      float square = 0;
      for (float[] component : gradient) {
        square += component[i] * component[i];
      }
      sample[count] = square;
      count += square > 1e-10f ? 1 : 0;
    }
    Arrays.sort(sample, 0, count);
    return Math.max(Tuning.FAINTEST * Tuning.FAINTEST, 2 * sample[count / 2]);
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
    new Window(image.lattice(), Tuning.SHADING).mean(image, detail);
    Fields.combine(1, image.values(), -1, detail, detail);
    return image.withValues(detail);
  }
}
