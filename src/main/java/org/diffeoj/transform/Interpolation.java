package org.diffeoj.transform;

/** How an image is read between its pixels. None of these leaves the image's range of values. */
public enum Interpolation {
  /** Keys' cubic convolution: the sharpest, for intensities. */
  CUBIC,
  /** The weighted mean of the surrounding pixels. */
  LINEAR,
  /** The closest pixel. */
  NEAREST,
  /** The value with the most weight among the surrounding pixels: smooth borders, no new values. */
  LABELS
}
