package org.diffeoj.settings;

/** How the Newton system is preconditioned. */
public enum Preconditioner {
  /** By the inverse of the regulariser. */
  REGULARIZATION,
  /** By the regulariser and an inexact solve on a grid of half the size. */
  TWO_LEVEL
}
