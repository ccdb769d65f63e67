package org.diffeoj.settings;

/** How far the flow may change volumes. */
public enum Volume {
  /** Compressible flow. */
  FREE,
  /** Near-incompressible flow: β_w weighs the H¹ norm of the divergence. */
  PENALIZED,
  /** Incompressible flow. */
  PRESERVED
}
