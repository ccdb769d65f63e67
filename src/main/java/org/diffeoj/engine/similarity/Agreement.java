package org.diffeoj.engine.similarity;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.kernel.Rows;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;

/**
 * The correlation of two images' {@link EdgeTensor}s: about 0 where they are unrelated, and near 1
 * where they are the same but for contrast.
 */
public final class Agreement {
  private final Side fixed;
  private final Raster moving;
  private final Moments edges;
  private final double overall;
  private final Lazy<float[]> contrast = new Lazy<>(this::contrast);
  private final Lazy<Raster> local = new Lazy<>(this::locally);

  /** An image without its shading, and its edges. */
  private record Side(Raster detail, float[][] edges) {
    static Side of(Raster image) {
      Raster detail = EdgeTensor.withoutShading(image);
      return new Side(detail, EdgeTensor.withoutGrain(detail));
    }
  }

  /** At each pixel, the product of two images' features, and the square of each. */
  record Moments(float[] cross, float[] reference, float[] template) {
    /** They are 0 where the mask has no data. */
    static Moments of(float[][] fixed, float[][] moving, Raster mask) {
      float[][] all = mask.grid().newFields(3);
      Parallel.points(
          all[0].length,
          (from, to) -> {
            for (int c = 0; c < fixed.length; c++) {
              Rows.addProduct(1, fixed[c], moving[c], all[0], from, to);
              Rows.addProduct(1, fixed[c], fixed[c], all[1], from, to);
              Rows.addProduct(1, moving[c], moving[c], all[2], from, to);
            }
            clearRun(mask.values(), all, from, to);
          });
      return new Moments(all[0], all[1], all[2]);
    }

    private static void clearRun(float[] mask, float[][] all, int from, int to) {
      for (int i = from; i < to; i++) {
        if (Float.isNaN(mask[i])) {
          all[0][i] = 0;
          all[1][i] = 0;
          all[2][i] = 0;
        }
      }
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
    this(Side.of(overlay.reference().maskedBy(overlay.template())), overlay.template());
  }

  private Agreement(Side reference, Raster template) {
    fixed = reference;
    Side side = Side.of(template.maskedBy(reference.detail));
    moving = side.detail;
    edges = Moments.of(fixed.edges, side.edges, moving);
    overall = edges.correlation();
  }

  /**
   * For templates under maps like the overlay's. All are compared on the overlay's pixels, since
   * filters treat an edge alike only where both images end at it. So its template fills their gaps.
   */
  public static Function<Raster, Agreement> ofAnyTemplate(Overlay like) {
    Side reference = Side.of(like.reference().maskedBy(like.template()));
    float[] standIn = like.template().values();
    return template -> {
      float[] values = template.values().clone();
      for (int i = 0; i < values.length; i++) {
        values[i] = Float.isNaN(values[i]) ? standIn[i] : values[i];
      }
      return new Agreement(reference, template.withValues(values));
    };
  }

  public double overall() {
    return overall;
  }

  /** Chance correlations shrink with the root of the area, so this compares unequal overlaps. */
  public double significance() {
    return overall * Math.sqrt(Correlation.of(fixed.detail.values(), moving.values()).pixels());
  }

  public Lattice lattice() {
    return moving.lattice();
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
    return Moments.of(
        new float[][] {fixed.detail.values()}, new float[][] {moving.values()}, moving);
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
