package org.diffeoj.transform;

import java.nio.file.Path;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.files.Outputs;
import org.diffeoj.map.Parts;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.TransformFile;

/**
 * The outcome of a registration: the map y = P ∘ exp(−v), which takes a position in the reference
 * to the position in the template that belongs there. P is the pre-alignment, and v the velocity.
 *
 * <p>Pixels travel against the map, since deformed = template ∘ y. Callers need not mind: {@code
 * apply} carries images and points alike from the template onto the reference, and {@code
 * applyInverse} carries them back. {@link Chain} offers more control. Instances are immutable.
 */
public final class Transform {
  private final Parts parts;

  /** Not for other programs, which get a transform from a registration or from {@link #load}. */
  @Internal
  public Transform(Parts parts) {
    this.parts = parts;
  }

  /**
   * Reads a {@code .diffeoj} file of this or any earlier release.
   *
   * @throws InputException if it is missing, damaged, or from a later release
   */
  public static Transform load(Path file) {
    return TransformFile.read(file);
  }

  /**
   * Writes a {@code .diffeoj} file, which the commands read too. A file of that name is replaced,
   * but only once the new one is whole.
   *
   * @throws InputException if the path cannot be written
   */
  public void save(Path file) {
    Outputs.Place place = Outputs.Place.ofFile(file);
    try (Outputs outputs = new Outputs(place, List::of)) {
      TransformFile.write(this, outputs.reserve(place.name(), true));
      outputs.commit();
    }
  }

  /** The geometry of the image that stayed still. */
  public Geometry reference() {
    return parts.reference();
  }

  /** The geometry of the image that was bent. */
  public Geometry template() {
    return parts.template();
  }

  /**
   * Carries the template, or another image of the same scene at any resolution, onto the reference.
   * Interpolation is cubic, the pixel type is kept, and pixels beyond the image become 0.
   *
   * @throws InputException if the image does not cover the template's field of view
   */
  public Image apply(Image image) {
    return Chain.of(this).apply(image, Interpolation.CUBIC, 0);
  }

  /** Carries a point from the template onto the reference, in their calibrated coordinates. */
  public double[] apply(double... point) {
    return Chain.of(this).apply(point);
  }

  /** As {@link #apply(Image)}, from the reference onto the template. */
  public Image applyInverse(Image image) {
    return Chain.of(this).inverse().apply(image, Interpolation.CUBIC, 0);
  }

  /** Carries a point from the reference onto the template. This is y itself. */
  public double[] applyInverse(double... point) {
    return Chain.of(this).inverse().apply(point);
  }

  /** y(x) − x on the reference's grid and in its unit, with one float channel per world axis. */
  public Image displacement() {
    return Quantity.displacement(this).toImage();
  }

  /**
   * det ∇y on the reference's grid, pre-alignment included: above 1 where the template's structure
   * is larger than the reference's.
   */
  public Image jacobian() {
    return Quantity.jacobian(this).toImage();
  }

  /** Not for other programs: what it is made of may change in any release. */
  @Internal
  public Parts parts() {
    return parts;
  }
}
