package org.diffeoj.transform;

import java.nio.file.Path;
import java.util.ServiceLoader;
import org.diffeoj.InputException;
import org.diffeoj.Internal;

/**
 * The outcome of a registration: the map y = P ∘ exp(−v), which takes a position in the reference
 * to the position in the template that belongs there. P is the pre-alignment, and v the velocity.
 *
 * <p>Pixels travel against the map, since deformed = template ∘ y. Callers need not mind: {@code
 * apply} carries images and points alike from the template onto the reference, and {@code
 * applyInverse} carries them back. {@link Chain} offers more control. Instances are immutable.
 */
public abstract class Transform {
  /** Only DiffeoJ's own classes may extend it. */
  @Internal
  protected Transform() {}

  /**
   * Reads a {@code .diffeoj} file of this or any earlier release.
   *
   * @throws InputException if it is missing, damaged, or from a later release
   */
  public static Transform load(Path file) {
    return ServiceLoader.load(Reader.class, Reader.class.getClassLoader())
        .iterator()
        .next()
        .read(file);
  }

  /**
   * Writes a {@code .diffeoj} file, which the commands read too. A file of that name is replaced,
   * but only once the new one is whole.
   *
   * @throws InputException if the path cannot be written
   */
  public abstract void save(Path file);

  /** The geometry of the image that stayed still. */
  public abstract Geometry reference();

  /** The geometry of the image that was bent. */
  public abstract Geometry template();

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
  public abstract Image displacement();

  /**
   * det ∇y on the reference's grid, pre-alignment included: above 1 where the template's structure
   * is larger than the reference's.
   */
  public abstract Image jacobian();

  /** The chain of this transform alone. */
  @Internal
  protected abstract Chain chain();

  /** Internal. It lets {@link #load} reach the class that extends this one without naming it. */
  protected interface Reader {
    Transform read(Path file);
  }
}
