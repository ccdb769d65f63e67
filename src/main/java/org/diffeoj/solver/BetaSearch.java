package org.diffeoj.solver;

import java.util.function.Predicate;

/**
 * Finds the smallest β whose solution is acceptable: by continuation in steps of ten, and then by
 * bisection. Every solve starts from the last acceptable one.
 */
public final class BetaSearch {
  private static final double FACTOR = 10;
  private static final int MAX_DECADES = 7;

  /** The first bad β ends up within this factor of the last good one. */
  private static final double RESOLUTION = 1.2;

  private BetaSearch() {}

  /** A weight and the solution that it gives. */
  public record Found(double beta, Solution solution) {}

  /** Starts at the regulariser's β, and goes up instead if that is too small already. */
  public static Found search(
      Newton newton, Regularizer regularizer, float[][] start, Predicate<Solution> acceptable) {
    Found good = solve(newton, regularizer, regularizer.beta(), start);
    double bad = 0;
    for (int i = 0; i < MAX_DECADES && !acceptable.test(good.solution); i++) {
      bad = good.beta;
      good = solve(newton, regularizer, good.beta * FACTOR, start);
    }
    double floor = regularizer.beta() / Math.pow(FACTOR, MAX_DECADES - 0.5);
    while (good.beta > floor && good.beta > RESOLUTION * bad) {
      double beta = bad == 0 ? good.beta / FACTOR : Math.sqrt(good.beta * bad);
      Found next = solve(newton, regularizer, beta, good.solution.velocity());
      if (acceptable.test(next.solution)) {
        good = next;
      } else {
        bad = beta;
      }
    }
    return good;
  }

  private static Found solve(Newton newton, Regularizer like, double beta, float[][] start) {
    return new Found(beta, newton.solve(like.withBeta(beta), start));
  }
}
