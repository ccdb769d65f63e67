package org.diffeoj.io.exchange;

import java.util.Arrays;
import java.util.Optional;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/**
 * An image's pixels as ITK places them.
 *
 * @param factor what ITK makes of one of the image's units; NaN if it counts pixels
 */
public record ItkView(Geometry image, double factor) {
  /** By the option: auto, own, mm or pixel. */
  public static ItkView of(Geometry image, String unit) {
    return new ItkView(
        image,
        switch (unit) {
          case "pixel" -> Double.NaN;
          case "mm" -> Units.factor(image.unit(), "mm");
          case "own" -> 1;
          default -> image.space().itkFactor();
        });
  }

  /** From an index to ITK's position. */
  Affine fromIndex() {
    return Double.isNaN(factor)
        ? Affine.identity(image.dimensions())
        : image.indexToWorld().then(Affine.scaling(image.dimensions(), factor));
  }

  /** From our position to ITK's. */
  Affine fromWorld() {
    return image.indexToWorld().inverse().then(fromIndex());
  }

  /**
   * ITK would convert a header in µm to mm, but not the vectors under it. So this names no unit.
   */
  Geometry geometry() {
    Geometry plain = Geometry.of(image.size());
    return Double.isNaN(factor)
        ? plain
        : plain
            .withSpacing(
                Geometry.PIXEL, Arrays.stream(image.spacing()).map(size -> factor * size).toArray())
            .withDirection(image.direction())
            .withOrigin(fromIndex().shift());
  }

  /** Why ITK would not agree with us on this image, if it would not. */
  public Optional<String> caveat(String role) {
    String cause = image.space().itkCaveat();
    return cause.isEmpty() || Double.isNaN(factor)
        ? Optional.empty()
        : Optional.of(
            "ITK places the "
                + role
                + " elsewhere than DiffeoJ does: "
                + cause
                + ". Give ITK a copy as .nrrd, which apply writes.");
  }

  /** What ITK must be told, if it cannot read it from a TIFF. */
  public Optional<String> advice(String role) {
    Geometry seen = geometry();
    return seen.equals(Geometry.of(image.size()))
        ? Optional.empty()
        : Optional.of(
            "In ITK, the "
                + role
                + " must have the spacing "
                + Arrays.toString(seen.spacing())
                + " and the origin "
                + Arrays.toString(seen.origin())
                + ". ITK takes neither from ImageJ's TIFF; see the option itk-unit.");
  }
}
