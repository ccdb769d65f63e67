package org.diffeoj.register;

import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.settings.Settings;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.transform.Geometry;

/** Registers generated pairs and measures the results against their known warps. */
public final class Trials {
  public static final Geometry SECTION = Geometry.of(160, 128);

  private Trials() {}

  public static Registration of(Pair pair) {
    return Registration.of(pair.reference(), pair.template());
  }

  static Registration exchanged(Pair pair) {
    return Registration.of(new Inputs(pair.reference(), pair.template()).swapped());
  }

  public static Result run(Pair pair, Settings.Builder settings) {
    return of(pair).settings(settings.build()).run();
  }

  public static double error(Pair pair, Result result) {
    return pair.meanError(result.transform()::applyInverse);
  }

  public static double error(Pair pair) {
    return error(pair, of(pair).run());
  }
}
