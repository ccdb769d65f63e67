package org.diffeoj.settings;

/** How the regularisation weight β is found when it is not given as a number. */
public enum BetaChoice {
  /** From how much of the mismatch is noise. */
  AUTO,
  /** The smallest β whose Jacobian stays within the bound. */
  SEARCH
}
