package org.diffeoj.engine.similarity;

import java.util.function.Function;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.space.Affine;

/**
 * The two images on one lattice over their overlap, at about one resolution, smoothed for an {@link
 * EdgeTensor}.
 */
public record Overlay(Raster reference, Raster template) {

  /** The displacement that comes before the alignment, on any lattice, in its cells. */
  @FunctionalInterface
  public interface Flow {
    Flow NONE = lattice -> lattice.grid().newVectorField();

    float[][] on(Lattice lattice);

    static Flow of(DeformationMap transform) {
      return lattice -> {
        float[][] displacement = transform.flowAt(lattice.grid().size(), lattice.toPosition());
        for (int a = 0; a < displacement.length; a++) {
          Fields.scale(1 / lattice.grid().spacing(a), displacement[a], displacement[a]);
        }
        return displacement;
      };
    }
  }

  /**
   * In cells of about this edge, in the reference's unit.
   *
   * @param inside whether the backgrounds and their edges are left out
   */
  public static Overlay of(
      ImagePair images, Affine alignment, Flow flow, double cell, boolean inside) {
    return of(
            images,
            images.referenceSpecimen().image(),
            images.templateSpecimen().image(),
            alignment,
            cell,
            inside,
            flow != Flow.NONE)
        .apply(flow);
  }

  /** As {@link #of}, with all done that does not depend on the flow. */
  public static Function<Flow, Overlay> underAnyFlow(
      ImagePair images, Affine alignment, double cell, boolean inside) {
    return of(
        images,
        images.referenceSpecimen().image(),
        images.templateSpecimen().image(),
        alignment,
        cell,
        inside,
        true);
  }

  /** Of one channel, and without a flow. */
  static Overlay ofChannel(
      ImagePair images, int channel, Affine alignment, int cells, boolean inside) {
    return of(
            images,
            images.reference().get(channel),
            images.template().get(channel),
            alignment,
            cell(images, ImagePair.scale(alignment), cells),
            inside,
            false)
        .apply(Flow.NONE);
  }

  /** Of one channel of the labels' codes. */
  public static Overlay ofLabels(ImagePair images, int channel, Affine alignment, Flow flow) {
    double cell =
        cell(images, ImagePair.scale(alignment), BlockScale.middle(alignment.dimensions()).cells());
    return of(
            images,
            images.fixed().labels().get(channel),
            images.moving().labels().get(channel),
            alignment,
            cell,
            false,
            true)
        .apply(flow);
  }

  private static Function<Flow, Overlay> of(
      ImagePair images,
      Pyramid fixed,
      Pyramid moving,
      Affine alignment,
      double cell,
      boolean inside,
      boolean bends) {
    double scale = ImagePair.scale(alignment);
    // A flow may bring into the overlap what lies beside it.
    double reach = bends ? Tuning.DISTINCT : 0;
    Box overlap =
        images.overlap(alignment).widened(reach).intersection(images.referenceSpecimen().content());
    Lattice lattice = overlap.divided(cell, Tuning.MIN_CELLS);
    Box seen = overlap.widened(2 * reach).mapped(alignment).intersection(Box.of(moving.lattice()));
    Raster reference = fixed.on(lattice, Tuning.SMOOTHING);
    Raster template = moving.on(seen.divided(cell * scale, Tuning.MIN_CELLS), Tuning.SMOOTHING);
    Raster still = inside ? images.referenceSpecimen().inside(reference) : reference;
    Raster moved = inside ? images.templateSpecimen().inside(template) : template;
    return flow -> new Overlay(still, moved.through(lattice, flow.on(lattice), alignment));
  }

  /** That of the two images' brightness. */
  public double correlation() {
    return Correlation.of(reference.values(), template.values()).coefficient();
  }

  /**
   * The edge of so many cells along a side of the smaller image, if both have that many pixels. It
   * is in the reference's unit, at this {@link ImagePair#scale}.
   */
  public static double cell(ImagePair images, double scale, int cells) {
    double side =
        Math.min(
            images.referenceSpecimen().content().meanSide(),
            images.templateSpecimen().content().meanSide() / scale);
    double pixel =
        Math.max(
            images.referenceLattice().finestSpacing(),
            images.templateLattice().finestSpacing() / scale);
    return Math.max(pixel, side / cells);
  }
}
