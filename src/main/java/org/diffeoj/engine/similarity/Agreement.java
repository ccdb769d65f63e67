package org.diffeoj.engine.similarity;

import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.Affine;

/**
 * The correlation of two images' {@link EdgeTensor}s: about 0 where they are unrelated, and near 1
 * where they are the same but for contrast.
 */
public final class Agreement {
  /** The σ of the window of a local correlation, in cells. */
  private static final double WINDOW_2D = 5;

  private static final double WINDOW_3D = 2;

  /** That of a regional one, as a share of the image. */
  private static final double REGION = 0.06;

  /** Where either image has less than this share of its mean energy, it shows nothing to match. */
  private static final float EMPTY = 0.15f;

  private static final double FINER = 1.5;

  private final Lattice lattice;
  private final Overlay overlay;
  private final double overall;
  private final float[] products;
  private final float[] referenceSquares;
  private final float[] templateSquares;

  /**
   * Inside the outlines, on a finer grid than that of the middle {@link Round}.
   *
   * @param matched the cell of the finest level that is matched, which bounds how fine that can be
   */
  public static Agreement under(
      ImagePair images, Affine alignment, Overlay.Flow flow, double matched) {
    double resolved = Overlay.cell(images, ImagePair.scale(alignment), 1) / matched;
    int cells =
        (int) Math.ceil(FINER * Math.min(resolved, Round.middle(alignment.dimensions()).cells()));
    return new Agreement(Overlay.of(images, alignment, flow, cells, true));
  }

  public Agreement(Overlay overlay) {
    this.overlay = overlay;
    lattice = overlay.reference().lattice();
    float[][] fixed = EdgeTensor.detail(overlay.reference().maskedBy(overlay.template()));
    float[][] moving = EdgeTensor.detail(overlay.template().maskedBy(overlay.reference()));
    products = lattice.grid().newField();
    for (int c = 0; c < fixed.length; c++) {
      Fields.addProduct(1, fixed[c], moving[c], products);
    }
    referenceSquares = Features.squaredLength(fixed);
    templateSquares = Features.squaredLength(moving);
    double spread = Math.sqrt(Fields.mean(referenceSquares) * Fields.mean(templateSquares));
    overall = spread > 0 ? Fields.mean(products) / spread : 0;
  }

  public double overall() {
    return overall;
  }

  /**
   * Chance correlations shrink with the root of the area, so this compares unequal overlaps fairly.
   */
  public double significance() {
    return overall
        * Math.sqrt(
            Correlation.of(overlay.reference().values(), overlay.template().values()).pixels());
  }

  /**
   * Of the contrast that both images show, the share that lies where a correlation is below each
   * bound.
   */
  public double[] sharesBelow(Raster local, double... bounds) {
    float[] fixed = contrast(overlay.reference());
    float[] moving = contrast(overlay.template());
    double[] shares = new double[bounds.length];
    double total = Double.MIN_NORMAL;
    for (int i = 0; i < fixed.length; i++) {
      float weight = Math.min(fixed[i], moving[i]);
      if (!Float.isNaN(weight + local.values()[i])) {
        total += weight;
        for (int b = 0; b < bounds.length; b++) {
          shares[b] += local.values()[i] < bounds[b] ? weight : 0;
        }
      }
    }
    for (int b = 0; b < bounds.length; b++) {
      shares[b] /= total;
    }
    return shares;
  }

  /** The detail's local variance, relative to its mean over the image, and at most 1. */
  private float[] contrast(Raster image) {
    float[] variance = EdgeTensor.withoutShading(image).values();
    for (int i = 0; i < variance.length; i++) {
      variance[i] = Float.isNaN(variance[i]) ? 0 : variance[i] * variance[i];
    }
    float mean = (float) Fields.mean(variance);
    window().mean(new Raster(lattice, variance, false), variance);
    for (int i = 0; i < variance.length; i++) {
      variance[i] = Math.min(1, variance[i] / mean);
    }
    return variance;
  }

  private Surroundings window() {
    return new Surroundings(lattice, lattice.dimensions() == 2 ? WINDOW_2D : WINDOW_3D);
  }

  /** Around each pixel; NaN where there is nothing to match. */
  public Raster local() {
    return within(window());
  }

  /** As {@link #local}, in a window so wide that chance hardly matters. */
  public Raster regional() {
    return within(
        new Surroundings(lattice, REGION * Box.of(lattice).meanSide() / lattice.meanSpacing(0)));
  }

  private Raster within(Surroundings window) {
    float[][] means = lattice.grid().newFields(3);
    window.mean(new Raster(lattice, products, false), means[0]);
    window.mean(new Raster(lattice, referenceSquares, false), means[1]);
    window.mean(new Raster(lattice, templateSquares, false), means[2]);
    double leastFixed = EMPTY * Fields.mean(referenceSquares);
    double leastMoving = EMPTY * Fields.mean(templateSquares);
    for (int i = 0; i < products.length; i++) {
      boolean shows = means[1][i] > leastFixed && means[2][i] > leastMoving;
      means[0][i] = shows ? means[0][i] / (float) Math.sqrt(means[1][i] * means[2][i]) : Float.NaN;
    }
    return new Raster(lattice, means[0], true);
  }
}
