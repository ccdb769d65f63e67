package org.diffeoj.settings;

import java.util.Map;
import org.diffeoj.InputException;
import org.jspecify.annotations.Nullable;

/** Which values and combinations of options make sense. No option is ever silently ignored. */
final class SettingsRules {
  private SettingsRules() {}

  static void check(Map<String, Object> given, Settings settings) {
    for (Map.Entry<String, Object> option : given.entrySet()) {
      if (option.getValue() instanceof Number number) {
        checkRange(option.getKey(), number);
      }
    }
    for (String name : given.keySet()) {
      String reason = whyIdle(name, settings);
      if (reason != null) {
        throw new InputException(
            "The option " + Names.hyphenated(name) + " applies only " + reason + ". Leave it out.");
      }
    }
    if (settings.hessian() == Hessian.POINTWISE) {
      refuse(
          settings.scheme() != Scheme.SL,
          "The pointwise hessian needs the scheme sl. Choose hessian gauss-newton or newton.");
      refuse(
          settings.preconditioner() == Preconditioner.TWO_LEVEL,
          "The two-level preconditioner needs hessian gauss-newton or newton, not pointwise.");
    }
    refuse(
        settings.volume() == Volume.PRESERVED && settings.prealignment() == Prealignment.AFFINE,
        "An affine prealignment changes volumes. With volume preserved, choose rigid or none.");
    refuse(
        settings.preset() == Preset.PAPER && settings.betaChoice() == BetaChoice.AUTO,
        "Beta auto needs the standard preset. With preset paper, give a number or search.");
  }

  /** What an option needs in order to have an effect, or null if it has one. */
  static @Nullable String whyIdle(String name, Settings s) {
    boolean twoLevel = s.preconditioner() == Preconditioner.TWO_LEVEL;
    return switch (name) {
      case "smoothness" -> unless(s.betaChoice() == BetaChoice.AUTO, "with beta auto");
      case "jacobianBound" -> unless(s.betaChoice() == BetaChoice.SEARCH, "with beta search");
      case "betaW" -> unless(s.volume() == Volume.PENALIZED, "with volume penalized");
      case "cfl" -> unless(s.hessian() != Hessian.POINTWISE, "with hessian gauss-newton or newton");
      case "coarseSolver" -> unless(twoLevel, "with preconditioner two-level");
      case "chebyshevSteps" ->
          unless(
              twoLevel && s.coarseSolver() == CoarseSolver.CHEBYSHEV,
              "with preconditioner two-level and coarse-solver chebyshev");
      default -> null;
    };
  }

  private static void checkRange(String name, Number value) {
    switch (name) {
      case "beta", "betaW" -> within(name, value, 1e-12, 1e12);
      case "smoothness" -> within(name, value, 0.001, 1000);
      case "cfl" -> within(name, value, 0.01, 1000);
      case "tolerance" -> within(name, value, 1e-8, 0.99);
      case "jacobianBound" -> within(name, value, 0.001, 0.99);
      case "chebyshevSteps", "reduction", "threads" -> within(name, value, 1, 1000);
      case "maxIterations" -> within(name, value, 0, 10_000);
      default -> throw new IllegalArgumentException("No range is known for " + name);
    }
  }

  private static void within(String name, Number value, Number min, Number max) {
    double x = value.doubleValue();
    refuse(
        !(x >= min.doubleValue() && x <= max.doubleValue()),
        "The option "
            + Names.hyphenated(name)
            + " must be from "
            + min
            + " to "
            + max
            + ", not "
            + value
            + ".");
  }

  private static @Nullable String unless(boolean applies, String need) {
    return applies ? null : need;
  }

  private static void refuse(boolean condition, String message) {
    if (condition) {
      throw new InputException(message);
    }
  }
}
