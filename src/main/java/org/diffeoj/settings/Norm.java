package org.diffeoj.settings;

/** The seminorm of the velocity that the regulariser penalises. */
public enum Norm {
  /** First derivatives. */
  H1,
  /** Second derivatives. */
  H2,
  /** Third derivatives. */
  H3,
  /** Second derivatives, with a little of the first to hold back long waves. */
  BLEND
}
