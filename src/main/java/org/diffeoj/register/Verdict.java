package org.diffeoj.register;

/** Whether a result can be trusted. */
public enum Verdict {
  /** The images agree far beyond chance, and nothing speaks against the result. */
  GOOD,
  /** The result may be right, but a warning says what to look at. */
  CHECK,
  /** The images agree no better than unrelated ones, or a mirror image fits much better. */
  FAILED
}
