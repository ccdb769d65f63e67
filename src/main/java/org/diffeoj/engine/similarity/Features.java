package org.diffeoj.engine.similarity;

import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.parallel.Parallel;

/** Images derived from an intensity image, which two images share more readily than brightness. */
public final class Features {

  private Features() {}

  /**
   * How far each pixel stands out from its surroundings, relative to how much they vary, plus a
   * share of its plain brightness.
   *
   * @param floor contrast below this share of the intensity range is taken for noise, and not
   *     amplified
   */
  public static Raster localContrast(Raster image, double brightnessShare, double floor) {
    Grid grid = image.grid();
    Window window = new Window(image.lattice(), Tuning.WINDOW);
    float[][] fields = grid.newFields(2);
    float[] detail = fields[0];
    float[] variance = fields[1];
    window.mean(image, detail);
    Fields.combine(1, image.values(), -1, detail, detail);
    Fields.multiply(detail, detail, variance);
    window.mean(image.withValues(variance), variance);
    Parallel.points(
        detail.length, (from, to) -> normalise(variance, (float) floor, detail, from, to));
    Fields.add(brightnessShare, image.values(), detail);
    return image.withValues(detail);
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

  /** As a field of one component, which is 0 where there are no data. */
  static float[][] withoutGaps(Raster image) {
    float[] values = image.values().clone();
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.isNaN(values[i]) ? 0 : values[i];
    }
    return new float[][] {values};
  }

  public static float[] squaredLength(float[][] vectors) {
    float[] squares = new float[vectors[0].length];
    for (float[] component : vectors) {
      Fields.addProduct(1, component, component, squares);
    }
    return squares;
  }

  private static void normalise(float[] variance, float floor, float[] detail, int from, int to) {
    for (int i = from; i < to; i++) {
      detail[i] *= Tuning.CONTRAST / (float) Math.sqrt(variance[i] + floor * floor);
    }
  }

  /** At either end of a line, the end itself stands in for the missing neighbour. */
  private static void differences(
      float[] m, int from, int to, int stride, float scale, float[] out) {
    int edge = to - from > stride ? stride : 0;
    differencesRun(m, from, from + stride, 0, edge, scale, out);
    differencesRun(m, from + stride, to - stride, stride, stride, scale, out);
    differencesRun(m, to - stride, to, edge, 0, scale, out);
  }

  private static void differencesRun(
      float[] m, int from, int to, int back, int ahead, float scale, float[] out) {
    for (int i = from; i < to; i++) {
      out[i] = scale * (m[i + ahead] - m[i - back]);
    }
  }
}
