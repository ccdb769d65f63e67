package org.diffeoj.transform;

import org.diffeoj.Internal;

/**
 * The outcome of a registration: the map y = P ∘ exp(−v), which takes a position in the reference
 * to the position in the template that belongs there. P is the pre-alignment, and v the velocity.
 *
 * <p>Pixels travel against the map, since deformed = template ∘ y. Instances are immutable.
 */
public final class Transform {
  private final Geometry reference;
  private final Geometry template;
  private final Affine prealignment;
  private final Velocity velocity;

  /** The pre-alignment maps reference positions to template positions, each in its own unit. */
  @Internal
  public Transform(Geometry reference, Geometry template, Affine prealignment, Velocity velocity) {
    this.reference = reference;
    this.template = template;
    this.prealignment = prealignment;
    this.velocity = velocity;
  }

  /** The geometry of the image that stayed still. */
  public Geometry reference() {
    return reference;
  }

  /** The geometry of the image that was bent. */
  public Geometry template() {
    return template;
  }

  @Internal
  public Affine prealignment() {
    return prealignment;
  }

  @Internal
  public Velocity velocity() {
    return velocity;
  }
}
