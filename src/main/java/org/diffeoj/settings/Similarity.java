package org.diffeoj.settings;

/** What makes two images alike. */
public enum Similarity {
  /** Chosen from the images. */
  AUTO,
  /** Equal structures are equally bright. */
  INTENSITY,
  /** Equal structures stand out from their surroundings alike; tolerates shading and bleaching. */
  LOCAL_CONTRAST,
  /** Brightness in one image predicts brightness in the other; for different contrasts. */
  MUTUAL_INFORMATION,
  /** The images are labels: equal numbers name the same region, and their size means nothing. */
  LABELS
}
