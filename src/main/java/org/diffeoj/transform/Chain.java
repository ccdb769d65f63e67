package org.diffeoj.transform;

import org.diffeoj.InputException;
import org.diffeoj.Internal;

/**
 * Carries images and points through one or more transforms, each forward (from its template onto
 * its reference) or inverse. However long the chain, an image is interpolated once.
 *
 * <pre>{@code
 * Image labels = Chain.of(atlasToAverage).then(averageToSample).apply(atlas, LABELS, 0);
 * }</pre>
 *
 * <p>Instances are immutable.
 */
public abstract class Chain {
  /** Only DiffeoJ's own classes may extend it. */
  @Internal
  protected Chain() {}

  /** Carries from the transform's template onto its reference. */
  public static Chain of(Transform transform) {
    return transform.chain();
  }

  /** As {@link #then(Chain)}, with one transform. */
  public Chain then(Transform next) {
    return then(of(next));
  }

  /**
   * Carries on from where this chain ends.
   *
   * @throws InputException if {@code next} does not start from the image at which this one ends
   */
  public abstract Chain then(Chain next);

  /** The same way, backwards. */
  public abstract Chain inverse();

  /** The registered image at which the chain starts. */
  public abstract Geometry source();

  /** The registered image at which the chain ends. */
  public abstract Geometry target();

  /**
   * Carries every channel of an image, each in its own pixel type. An image with finer or coarser
   * pixels than {@link #source} gives a result that differs from {@link #target} in proportion.
   *
   * @param fill the value of pixels that lie beyond the image
   * @throws InputException if the image does not cover the source's field of view
   */
  public abstract Image apply(Image image, Interpolation interpolation, double fill);

  /** Carries a point from the source's calibrated coordinates to the target's. */
  public abstract double[] apply(double... point);
}
