package org.diffeoj.engine.solve;

import java.util.List;

/**
 * How an approach did on the coarse levels.
 *
 * @param agreement that of the images' detail under its flow
 * @param reach the flow's greatest speed along an axis, as a share of the image
 */
record Showing(Approach approach, double agreement, double reach) {
  /** A flow that reaches further than this may have been held back, or misled. */
  static final double SMALL_FLOW = 0.035;

  private static final double AS_GOOD = 0.995;
  private static final double NEARER = 0.2;

  /**
   * The index of the one that goes on. A later one must beat the earlier ones, or be as good as any
   * while it moves far less: then a field stop drags on the others, or a periodic pattern has
   * slipped.
   */
  static int winner(List<Showing> all) {
    double highest = all.stream().mapToDouble(Showing::agreement).max().orElseThrow();
    int winner = 0;
    for (int i = 1; i < all.size(); i++) {
      Showing next = all.get(i);
      Showing best = all.get(winner);
      boolean nearer = best.reach > SMALL_FLOW && next.reach < NEARER * best.reach;
      if (next.approach.beats(next.agreement, best.agreement)
          || (nearer && next.agreement >= AS_GOOD * highest)) {
        winner = i;
      }
    }
    return winner;
  }
}
