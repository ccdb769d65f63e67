package org.diffeoj.workflow.sections;

/**
 * What the registration of two sections says, at the nodes of a coarse lattice on the canvas.
 *
 * @param good whether that is its verdict
 * @param rigid the turn and shift that it adds to the sections' first poses, as a displacement at
 *     each node
 * @param bending what remains
 */
record Link(
    int from,
    int to,
    boolean good,
    double agreement,
    double error,
    float[][] rigid,
    float[][] bending) {
  /** The variance of a match falls about with the square of its agreement. */
  double weight() {
    return agreement * agreement;
  }
}
