package org.diffeoj.engine.similarity;

import java.util.Arrays;
import org.diffeoj.engine.Tuning;

/**
 * How well a map predicts what was hidden from it, which a rough map cannot flatter. It is the
 * information that the deformed template gives about the reference: −½·ln(1 − ρ²) a pixel, for each
 * feature with the correlation ρ.
 *
 * @param influence how much each block adds to it, from which its error follows
 */
public record Score(double information, double[] influence) {
  /** Keeps the information of equal images finite. */
  private static final double ONE = 1.0001;

  /**
   * For a map that was fitted on a coarser level, so that the finer edges were hidden from it. The
   * detail itself is left out, since it would favour the similarity that compares it. Only what
   * both maps cover counts.
   */
  public static Score ofFinerEdges(Agreement agreement, Agreement other, Holdout holdout) {
    boolean[] all = holdout.hidden();
    Arrays.fill(all, true);
    Agreement.Moments edges = agreement.edgesBeside(other);
    return of(sums(edges, holdout.numbers(agreement.lattice()), all.length), all, true);
  }

  /**
   * For a map that was fitted without the hidden blocks. Filters carry some of the other pixels
   * into those, so that share of the other pixels' score is taken off.
   */
  public static Score ofHiddenBlocks(Agreement agreement, Holdout holdout) {
    int[] numbers = holdout.numbers(agreement.lattice());
    boolean[] hidden = holdout.hidden();
    double[][] detail = sums(agreement.detail(), numbers, hidden.length);
    double[][] edges = sums(agreement.edges(), numbers, hidden.length);
    int d = agreement.lattice().dimensions();
    Score seen = of(detail, hidden, false).plus(d, of(edges, hidden, false));
    Score score = of(detail, hidden, true).plus(d, of(edges, hidden, true));
    return new Score(score.information - Tuning.LEAK * seen.information, score.influence);
  }

  /** Whether it is higher by more than other blocks would change the difference. */
  public boolean beats(Score other) {
    double error = Math.sqrt(Arrays.stream(plus(-1, other).influence).map(x -> x * x).sum());
    return information - other.information > Tuning.TIE * error;
  }

  /** And by a margin, on a scale that is that of a correlation while it is small. */
  public boolean clearlyBeats(Score other) {
    double needed = Tuning.MARGIN * Math.sqrt(2 * Math.max(0, other.information)) + Tuning.FLATTERY;
    return beats(other) && Math.sqrt(2 * information) > needed;
  }

  private Score plus(double factor, Score other) {
    double[] sum = new double[influence.length];
    Arrays.setAll(sum, b -> influence[b] + factor * other.influence[b]);
    return new Score(information + factor * other.information, sum);
  }

  private static double[][] sums(Agreement.Moments moments, int[] numbers, int blocks) {
    double[][] sums = new double[3][blocks];
    for (int from = 0, to = 0; from < numbers.length; from = to) {
      float cross = 0;
      float reference = 0;
      float template = 0;
      for (; to < numbers.length && numbers[to] == numbers[from]; to++) {
        cross += moments.cross()[to];
        reference += moments.reference()[to];
        template += moments.template()[to];
      }
      sums[0][numbers[from]] += cross;
      sums[1][numbers[from]] += reference;
      sums[2][numbers[from]] += template;
    }
    return sums;
  }

  /** Of the blocks that have this mark. */
  private static Score of(double[][] sums, boolean[] marks, boolean mark) {
    double[] totals = new double[sums.length];
    for (int b = 0; b < marks.length; b++) {
      for (int m = 0; m < totals.length && marks[b] == mark; m++) {
        totals[m] += sums[m][b];
      }
    }
    double spread = Math.sqrt(totals[1] * totals[2]);
    double[] influence = new double[marks.length];
    if (!(spread > 0)) {
      return new Score(0, influence);
    }
    double rho = totals[0] / spread;
    for (int b = 0; b < marks.length; b++) {
      double change =
          sums[0][b] / spread - rho / 2 * (sums[1][b] / totals[1] + sums[2][b] / totals[2]);
      influence[b] = marks[b] == mark ? change * rho / (ONE - rho * rho) : 0;
    }
    return new Score(-Math.log(ONE - rho * rho) / 2, influence);
  }
}
