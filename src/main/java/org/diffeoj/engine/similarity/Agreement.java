package org.diffeoj.engine.similarity;

import java.util.function.DoubleUnaryOperator;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.Affine;
import org.diffeoj.map.Lazy;

/**
 * The correlation of two images' {@link EdgeTensor}s: about 0 where they are unrelated, and near 1
 * where they are the same but for contrast.
 */
public final class Agreement {
  private final Raster fixed;
  private final Raster moving;
  private final Moments edges;
  private final double overall;
  private final Lazy<float[]> contrast = new Lazy<>(this::contrast);
  private final Lazy<Raster> local = new Lazy<>(this::locally);

  /** At each pixel, the product of two images' features, and the square of each. */
  record Moments(float[] cross, float[] reference, float[] template) {
    static Moments of(float[][] fixed, float[][] moving) {
      float[] cross = new float[fixed[0].length];
      for (int c = 0; c < fixed.length; c++) {
        Fields.addProduct(1, fixed[c], moving[c], cross);
      }
      return new Moments(cross, Features.squaredLength(fixed), Features.squaredLength(moving));
    }

    double correlation() {
      double spread = Math.sqrt(Fields.mean(reference) * Fields.mean(template));
      return spread > 0 ? Fields.mean(cross) / spread : 0;
    }
  }

  /**
   * On a finer grid than that of the middle {@link BlockScale}, inside the outlines or with them.
   */
  public static Agreement under(
      Plan plan, ImagePair images, Affine alignment, Overlay.Flow flow, boolean inside) {
    int cells = BlockScale.middle(alignment.dimensions()).cells();
    double cell = Overlay.cell(images, ImagePair.scale(alignment), cells * 3 / 2);
    double finest = Math.min(plan.schedule(images).cell(), 3 * cell / 2);
    return new Agreement(Overlay.of(images, alignment, flow, Math.max(cell, finest), inside));
  }

  public Agreement(Overlay overlay) {
    fixed = EdgeTensor.withoutShading(overlay.reference().maskedBy(overlay.template()));
    moving = EdgeTensor.withoutShading(overlay.template().maskedBy(overlay.reference()));
    edges = Moments.of(EdgeTensor.withoutGrain(fixed), EdgeTensor.withoutGrain(moving));
    overall = edges.correlation();
  }

  public double overall() {
    return overall;
  }

  /** Chance correlations shrink with the root of the area, so this compares unequal overlaps. */
  public double significance() {
    return overall * Math.sqrt(Correlation.of(fixed.values(), moving.values()).pixels());
  }

  public Lattice lattice() {
    return fixed.lattice();
  }

  Moments edges() {
    return edges;
  }

  /** Only at the pixels that both have, if the other lies on the same lattice. */
  Moments edgesBeside(Agreement other) {
    if (!lattice().coincidesWith(other.lattice())) {
      return edges;
    }
    float[][] all = Fields.copyOf(new float[][] {edges.cross, edges.reference, edges.template});
    for (float[] moment : all) {
      for (int i = 0; i < moment.length; i++) {
        moment[i] = other.edges.reference[i] == 0 ? 0 : moment[i];
      }
    }
    return new Moments(all[0], all[1], all[2]);
  }

  /** Of the images without their shading. Unlike that of edges, its correlation has a sign. */
  Moments detail() {
    return Moments.of(Features.withoutGaps(fixed), Features.withoutGaps(moving));
  }

  /** Around each pixel; NaN where there is nothing to match. */
  public Raster local() {
    return local.get();
  }

  /**
   * Of the contrast that either image shows, the share that lies where they have less than this
   * fraction of their typical agreement.
   */
  public double shareBelow(double fraction) {
    double bound = fraction * typical();
    return meanOverContrast(around -> around > bound ? 0 : 1);
  }

  /** The local agreement's mean over the contrast that either image shows. */
  public double typical() {
    return meanOverContrast(around -> around > 0 ? around : 0);
  }

  private double meanOverContrast(DoubleUnaryOperator ofLocal) {
    float[] weights = contrast.get();
    float[] around = local().values();
    double sum = 0;
    for (int i = 0; i < around.length; i++) {
      sum += weights[i] * ofLocal.applyAsDouble(around[i]);
    }
    return sum / (Fields.mean(weights) * weights.length + Double.MIN_NORMAL);
  }

  /** The larger of the two images' local variances, relative to its mean and at most 1. */
  private float[] contrast() {
    Moments detail = detail();
    float[] first = aroundEach(detail.reference);
    float[] second = aroundEach(detail.template);
    for (int i = 0; i < first.length; i++) {
      float larger = Math.max(first[i], second[i]);
      first[i] =
          larger < Tuning.EMPTY || edges.reference[i] + edges.template[i] == 0
              ? 0
              : Math.min(1, larger);
    }
    return first;
  }

  private Raster locally() {
    float[] cross = aroundEach(edges.cross);
    float[] first = aroundEach(edges.reference);
    float[] second = aroundEach(edges.template);
    for (int i = 0; i < cross.length; i++) {
      boolean shows = first[i] > Tuning.EMPTY && second[i] > Tuning.EMPTY;
      cross[i] = shows ? (float) (overall * cross[i] / Math.sqrt(first[i] * second[i])) : Float.NaN;
    }
    return new Raster(lattice(), cross, true);
  }

  /**
   * Local means, relative to the overall mean. The weaker the agreement, the wider the window in
   * which it stands out from chance.
   */
  private float[] aroundEach(float[] values) {
    int d = lattice().dimensions();
    double sigma = Tuning.WINDOW / (d - 1) * Math.pow(Math.max(Tuning.EMPTY, overall), -2.0 / d);
    float[] means = new float[values.length];
    new Window(lattice(), sigma).mean(new Raster(lattice(), values, false), means);
    Fields.scale(1 / (Fields.mean(values) + Double.MIN_NORMAL), means, means);
    return means;
  }
}
