package org.diffeoj.engine.similarity;

import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.parallel.Parallel;

/** Images derived from an intensity image, which two images share more readily than brightness. */
public final class Features {
  /** The σ of a pixel's surroundings, in cells. */
  private static final double WINDOW = 4;

  /** Contrast below this share of the intensity range is taken for noise, and not amplified. */
  private static final float NOISE_FLOOR = (float) 0.0375;

  private static final float CONTRAST = 0.25f;

  private Features() {}

  /**
   * How far each pixel stands out from its surroundings, relative to how much they vary, plus a
   * share of its plain brightness.
   */
  static Raster localContrast(Raster image, double brightnessShare) {
    Grid grid = image.grid();
    // The surroundings are smooth, so they are averaged on a coarser grid and interpolated back.
    Grid coarse = grid.halved();
    double cell = image.lattice().meanSpacing(0);
    Separable down =
        new Separable(
            grid,
            a ->
                Taps.gaussian(
                    grid.size(a),
                    Taps.Ends.REPEATED,
                    Taps.Positions.covering(grid.size(a), coarse.size(a)),
                    Math.max(1, Math.min(4 * WINDOW, WINDOW * cell / grid.spacing(a)))));
    Separable up =
        new Separable(
            coarse,
            a ->
                Taps.linear(
                    coarse.size(a),
                    Taps.Ends.REPEATED,
                    Taps.Positions.covering(coarse.size(a), grid.size(a))));
    float[][] fields = grid.newFields(2);
    float[] detail = fields[0];
    float[] variance = fields[1];
    up.apply(image.filtered(down, 0), detail);
    Fields.combine(1, image.values(), -1, detail, detail);
    Fields.multiply(detail, detail, variance);
    up.apply(image.withValues(variance).filtered(down, 0), variance);
    Parallel.points(detail.length, (from, to) -> normalise(variance, detail, from, to));
    Fields.add(brightnessShare, image.values(), detail);
    return image.withValues(detail);
  }

  /**
   * The change across a pixel, from neighbour to neighbour: it is the same whichever side is
   * brighter.
   */
  static Raster edges(Raster image) {
    float[][] gradient = gradient(image);
    float[] length = squaredLength(gradient);
    for (int i = 0; i < length.length; i++) {
      length[i] = 2 * (float) Math.sqrt(length[i]);
    }
    return image.withValues(length);
  }

  /** Central differences per mean cell; NaN beside a pixel without data. */
  public static float[][] gradient(Raster image) {
    Grid grid = image.grid();
    float[] m = image.values();
    float[][] gradient = grid.newVectorField();
    for (int a = 0; a < gradient.length; a++) {
      float scale = (float) (image.lattice().meanSpacing(0) / grid.spacing(a) / 2);
      int stride = grid.stride(a);
      int span = stride * grid.size(a);
      float[] out = gradient[a];
      Parallel.rows(
          m.length / span,
          span,
          (from, to) -> {
            for (int block = from; block < to; block++) {
              differences(m, block * span, (block + 1) * span, stride, scale, out);
            }
          });
    }
    return gradient;
  }

  public static float[] squaredLength(float[][] vectors) {
    float[] squares = new float[vectors[0].length];
    for (float[] component : vectors) {
      Fields.addProduct(1, component, component, squares);
    }
    return squares;
  }

  private static void normalise(float[] variance, float[] detail, int from, int to) {
    for (int i = from; i < to; i++) {
      detail[i] *= CONTRAST / (float) Math.sqrt(variance[i] + NOISE_FLOOR * NOISE_FLOOR);
    }
  }

  private static void differences(
      float[] m, int from, int to, int stride, float scale, float[] out) {
    for (int i = from; i < to; i++) {
      out[i] =
          scale * (m[i + stride < to ? i + stride : i] - m[i - stride >= from ? i - stride : i]);
    }
  }
}
