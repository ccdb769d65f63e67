package org.diffeoj.engine.similarity;

import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.Affine;
import org.diffeoj.transform.Transform;

/**
 * The two images on one lattice over their overlap, at about one resolution, smoothed for an {@link
 * EdgeTensor}.
 */
public record Overlay(Raster reference, Raster template) {
  /** A thin stack keeps this many cells, so that it has a gradient across its slices. */
  private static final int MIN_CELLS = 6;

  /** The displacement that comes before the alignment, on any lattice, in its cells. */
  @FunctionalInterface
  public interface Flow {
    Flow NONE = lattice -> lattice.grid().newVectorField();

    float[][] on(Lattice lattice);

    static Flow of(Transform transform) {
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
   * With about {@code cells} along a side of the smaller image, if both have that many pixels.
   *
   * @param inside whether the surrounds and their edges are left out
   */
  public static Overlay of(
      ImagePair images, Affine alignment, Flow flow, int cells, boolean inside) {
    return of(
        images,
        images.referenceSpecimen().image(),
        images.templateSpecimen().image(),
        alignment,
        flow,
        cells,
        inside);
  }

  /** Of one channel, and without a flow. */
  static Overlay ofChannel(
      ImagePair images, int channel, Affine alignment, int cells, boolean inside) {
    return of(
        images,
        images.reference().get(channel),
        images.template().get(channel),
        alignment,
        Flow.NONE,
        cells,
        inside);
  }

  private static Overlay of(
      ImagePair images,
      Pyramid fixed,
      Pyramid moving,
      Affine alignment,
      Flow flow,
      int cells,
      boolean inside) {
    double scale = ImagePair.scale(alignment);
    double cell = cell(images, scale, cells);
    Box overlap = images.overlap(alignment);
    Lattice lattice = overlap.divided(cell, MIN_CELLS);
    Box seen =
        (flow == Flow.NONE ? overlap : overlap.widened(0.2))
            .mapped(alignment)
            .intersection(Box.of(moving.lattice()));
    Raster reference = fixed.on(lattice, EdgeTensor.SMOOTHING);
    Raster template = moving.on(seen.divided(cell * scale, MIN_CELLS), EdgeTensor.SMOOTHING);
    return new Overlay(
        inside ? images.referenceSpecimen().inside(reference) : reference,
        (inside ? images.templateSpecimen().inside(template) : template)
            .through(lattice, flow.on(lattice), alignment));
  }

  /** The edge of those cells in the reference's unit, at this {@link ImagePair#scale}. */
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
