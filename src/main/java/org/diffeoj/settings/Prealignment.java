package org.diffeoj.settings;

/** The linear map that is found before the flow. It never mirrors. */
public enum Prealignment {
  /** The images stay where their geometry puts them. */
  NONE,
  /** Shift and rotation. */
  RIGID,
  /** Shift, rotation, scaling and shear. */
  AFFINE
}
