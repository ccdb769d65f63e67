package org.diffeoj.settings;

/** The kind of map that is sought. All but the last are linear, and bend nothing. */
public enum Model {
  /** A shift. */
  TRANSLATION,
  /** Shift and rotation. */
  RIGID,
  /** Shift, rotation and one magnification. */
  SIMILARITY,
  /** Shift, rotation, scaling and shear. */
  AFFINE,
  /** The pre-alignment, and then a flow. */
  DEFORMABLE
}
