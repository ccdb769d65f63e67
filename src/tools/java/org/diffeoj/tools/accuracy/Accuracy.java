package org.diffeoj.tools.accuracy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.text.Names;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.studies.Table;
import org.diffeoj.transform.Geometry;

/** Prints, for each {@link Kind} of pair, how far off the defaults are and whether they say so. */
public final class Accuracy {
  /** A result that is further off than this many pixels is wrong. */
  private static final double WRONG = 2;

  private record Outcome(double error, double expected, double beta, boolean good) {
    static Outcome of(Pair pair) {
      Result result = Registration.of(pair.reference(), pair.template()).run();
      Geometry geometry = pair.reference().geometry();
      Raster map =
          new Raster(Lattice.of(geometry.grid()), Pixels.toFloats(result.uncertainty(), 0), false);
      return new Outcome(
          pair.meanError(result.transform()::applyInverse),
          pair.referencePoints().stream().mapToDouble(map::nearest).average().orElseThrow(),
          result.settings().beta().orElseThrow(),
          result.verdict() == Verdict.GOOD);
    }
  }

  private Accuracy() {}

  /** Takes the number of seeds, and then the kinds; by default 20, and all. */
  public static void main(String[] arguments) {
    int seeds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 20;
    List<Kind> kinds =
        arguments.length > 1
            ? Stream.of(arguments).skip(1).map(word -> Names.constant(Kind.class, word)).toList()
            : List.of(Kind.values());
    Table table =
        new Table(
            System.out,
            "Accuracy",
            "Seeds 1 to " + seeds + ". Errors are in pixels, and wrong is more than " + WRONG + ".",
            "Kind",
            "Median error",
            "Worst",
            "Median β",
            "Expected ÷ true error",
            "Right, doubted",
            "Wrong, good");
    for (Kind kind : kinds) {
      List<Outcome> all =
          LongStream.rangeClosed(1, seeds).mapToObj(kind::draw).map(Outcome::of).toList();
      List<Outcome> right = all.stream().filter(outcome -> outcome.error <= WRONG).toList();
      ToDoubleFunction<Outcome> ratio = outcome -> outcome.expected / outcome.error;
      table.row(
          Names.of(kind),
          Table.fixed(quantile(all, Outcome::error, 0.5), 2),
          Table.fixed(quantile(all, Outcome::error, 1), 2),
          Table.fixed(quantile(all, Outcome::beta, 0.5), 2),
          Table.fixed(quantile(right, ratio, 0), 1)
              + " to "
              + Table.fixed(quantile(right, ratio, 1), 1),
          100 * right.stream().filter(outcome -> !outcome.good).count() / seeds + "%",
          100
                  * all.stream().filter(outcome -> outcome.good && outcome.error > WRONG).count()
                  / seeds
              + "%");
    }
  }

  private static double quantile(
      List<Outcome> outcomes, ToDoubleFunction<Outcome> figure, double share) {
    double[] sorted = outcomes.stream().mapToDouble(figure).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[(int) Math.round(share * (sorted.length - 1))];
  }
}
