package org.diffeoj.register;

/**
 * One line of the solver's log. Each solve starts with a line numbered 0, before any step.
 *
 * @param level the level of the pyramid; 0 is the finest
 * @param number the Newton step within this solve
 * @param beta the regularisation weight of this solve
 * @param objective mismatch plus regularisation
 * @param mismatch the squared residual, relative to that of this level without a flow
 * @param gradient the gradient's largest entry, relative to its value at the start
 * @param innerIterations the conjugate-gradient steps that found this step's direction
 * @param step the length that the line search accepted; 1 is a full Newton step
 */
public record Iteration(
    int level,
    int number,
    double beta,
    double objective,
    double mismatch,
    double gradient,
    int innerIterations,
    double step) {}
