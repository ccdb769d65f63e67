package org.diffeoj.options;

import ij.ImagePlus;
import java.io.File;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import org.diffeoj.InputException;
import org.diffeoj.map.pixels.Fill;
import org.jspecify.annotations.Nullable;

/** Options' values to and from text: strictly, and alike in every locale. */
public final class Values {
  private Values() {}

  /** A value as a user would type it. */
  public static String text(Object value) {
    if (value instanceof ImagePlus image) {
      return image.getTitle();
    }
    if (value.equals(Fill.BACKGROUND)) {
      return "background";
    }
    if (value instanceof Double number && Math.abs(number) < 1e9) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    return value.toString();
  }

  public static boolean flag(String option, String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "1" -> true;
      case "false", "no", "0" -> false;
      default -> throw refusal(option, "true or false", text);
    };
  }

  static int integer(String option, String text) {
    try {
      return Integer.parseInt(text.strip());
    } catch (NumberFormatException e) {
      throw refusal(option, "a whole number", text);
    }
  }

  static double number(String option, String text) {
    return number(option, text, "a number such as 0.5 or 1e-3");
  }

  public static double number(String option, String text, String expected) {
    if (text.strip().equalsIgnoreCase("nan")) {
      return Double.NaN;
    }
    try {
      // Double.parseDouble would also take "1f", "0x1p3" and "Infinity".
      return new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      throw refusal(option, expected, text);
    }
  }

  static double fill(String option, String text) {
    return text.strip().equalsIgnoreCase("background")
        ? Fill.BACKGROUND
        : number(option, text, "a number, or background");
  }

  static File file(String option, String text) {
    if (text.isBlank()) {
      throw refusal(option, "a path", text);
    }
    return new File(text);
  }

  static File[] append(File @Nullable [] files, File file) {
    File[] longer = files == null ? new File[1] : Arrays.copyOf(files, files.length + 1);
    longer[longer.length - 1] = file;
    return longer;
  }

  public static InputException refusal(String option, String expected, Object received) {
    return new InputException(
        "The option " + option + " must be " + expected + ", not \"" + text(received) + "\".");
  }
}
