package org.diffeoj.settings;

import java.util.Arrays;
import org.diffeoj.InputException;

/** Which combinations of options contradict each other. */
final class SettingsRules {
  private SettingsRules() {}

  static void check(Settings settings) {
    Setting.ALL.forEach(setting -> setting.checkRange(settings));
    Setting.ALL.forEach(setting -> setting.checkEffect(settings));
    refuse(
        !settings.axes().matches("(?!.*(.).*\\1)[xyz]+"),
        "The option axes must be letters of xyz, such as y or xy, not \""
            + settings.axes()
            + "\".");
    double[] weights = settings.weights();
    refuse(
        settings.given(Setting.WEIGHTS) != null
            && !(Arrays.stream(weights).allMatch(weight -> weight >= 0 && weight < 1e12)
                && Arrays.stream(weights).sum() > 0),
        "The weights must not be negative, and not all 0. Give one for each channel, such as 1,0.5,0.");
    if (settings.hessian() == Hessian.POINTWISE) {
      refuse(
          settings.scheme() != Scheme.SL,
          "The pointwise hessian needs the scheme sl. Choose hessian gauss-newton or newton.");
      refuse(
          settings.preconditioner() == Preconditioner.TWO_LEVEL,
          "The two-level preconditioner needs hessian gauss-newton or newton, not pointwise.");
    }
    refuse(
        settings.model() != Model.DEFORMABLE && Setting.byPreset(settings, false, true),
        "Preset paper has only the model deformable. Leave out one of the two.");
    refuse(
        settings.volume() == Volume.PRESERVED && settings.prealignment() == Prealignment.AFFINE,
        "An affine prealignment changes volumes. With volume preserved, choose rigid or none.");
    refuse(
        Setting.byPreset(settings, false, settings.betaChoice() == BetaChoice.AUTO),
        "Beta auto needs the standard preset. With preset paper, give a number or search.");
  }

  private static void refuse(boolean condition, String message) {
    if (condition) {
      throw new InputException(message);
    }
  }
}
