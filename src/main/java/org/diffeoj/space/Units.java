package org.diffeoj.space;

import java.util.Locale;

/** Units of length, under the names that image files give them. */
public final class Units {
  private Units() {}

  /** How many {@code to} make one {@code from}; 1 unless both are known lengths. */
  public static double factor(String from, String to) {
    double ratio = nanometres(from) / nanometres(to);
    return Double.isNaN(ratio) ? 1 : ratio;
  }

  /** Whether lengths in the two units can be compared. */
  public static boolean comparable(String first, String second) {
    return first.equalsIgnoreCase(second) || !Double.isNaN(nanometres(first) / nanometres(second));
  }

  private static double nanometres(String unit) {
    String name = unit.strip().toLowerCase(Locale.ROOT).replace("metre", "meter");
    return switch (name.endsWith("s") ? name.substring(0, name.length() - 1) : name) {
      case "pm", "picometer" -> 1e-3;
      case "å", "angstrom" -> 0.1;
      case "nm", "nanometer" -> 1;
      case "µm", "μm", "um", "micron", "micrometer" -> 1e3;
      case "mm", "millimeter" -> 1e6;
      case "cm", "centimeter" -> 1e7;
      case "in", "inch", "inche" -> 2.54e7;
      case "m", "meter" -> 1e9;
      default -> Double.NaN;
    };
  }

  /** How many seconds a unit of time has; 0 if it is unknown. */
  public static double seconds(String unit) {
    return switch (unit.strip().toLowerCase(Locale.ROOT).replaceFirst("(?<=..)s$", "")) {
      case "µs", "us", "usec", "microsecond" -> 1e-6;
      case "ms", "msec", "millisecond" -> 1e-3;
      case "s", "sec", "second" -> 1;
      case "min", "minute" -> 60;
      case "h", "hr", "hour" -> 3600;
      case "d", "day" -> 86_400;
      default -> 0;
    };
  }
}
