package org.diffeoj.settings;

/** A set of defaults. Any option that is given overrides it. */
public enum Preset {
  /** For real images: pre-alignment, a pyramid, and similarity and β chosen from the images. */
  STANDARD,
  /** Mang and Biros's method to the letter, on equally large images taken as periodic. */
  PAPER
}
