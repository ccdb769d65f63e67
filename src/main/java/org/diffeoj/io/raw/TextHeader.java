package org.diffeoj.io.raw;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Calibrations;

/**
 * The lines of keys and values that start a file.
 *
 * @param fields by their keys in lower case
 * @param length in bytes, with the last line
 */
record TextHeader(Path path, Map<String, String> fields, int length) {
  private static final int LONGEST = 1 << 20;

  /** Lines that do not match {@code field}, with its two groups, are passed over. */
  static TextHeader read(Path path, Pattern field, Predicate<String> isLast) throws IOException {
    String text;
    try (InputStream in = Files.newInputStream(path)) {
      text = new String(in.readNBytes(LONGEST), StandardCharsets.ISO_8859_1);
    }
    Map<String, String> fields = new HashMap<>();
    int end = 0;
    for (boolean last = false; !last && end < text.length(); ) {
      int start = end;
      end = text.indexOf('\n', start) < 0 ? text.length() : text.indexOf('\n', start) + 1;
      String line =
          new String(
                  text.substring(start, end).getBytes(StandardCharsets.ISO_8859_1),
                  StandardCharsets.UTF_8)
              .strip();
      Matcher parts = field.matcher(line);
      if (parts.matches()) {
        fields.put(parts.group(1).strip().toLowerCase(Locale.ROOT), parts.group(2).strip());
      }
      last = isLast.test(line);
    }
    return new TextHeader(path, fields, end);
  }

  /** The value of the first of these keys that is there, or else nothing. */
  String text(String... keys) {
    return Arrays.stream(keys).filter(fields::containsKey).map(fields::get).findFirst().orElse("");
  }

  /** Exactly so many, or the fallback if the text is empty. */
  double[] numbers(String text, double... fallback) {
    if (text.isEmpty()) {
      return fallback;
    }
    double[] numbers =
        Arrays.stream(text.replaceAll("[(),]", " ").strip().split("\\s+"))
            .mapToDouble(word -> Calibrations.number(word, Double.NaN))
            .toArray();
    if (numbers.length != fallback.length) {
      throw garbled();
    }
    return numbers;
  }

  /** Whole numbers, none below {@code least}. */
  int[] counts(String text, int count, int least) {
    double[] fallback = new double[count];
    double[] numbers = numbers(text, fallback);
    if (!Arrays.stream(numbers).allMatch(n -> n >= least && n == (int) n)) {
      throw garbled();
    }
    return Arrays.stream(numbers).mapToInt(n -> (int) n).toArray();
  }

  InputException garbled() {
    return FileErrors.damaged(path, "its header is garbled");
  }

  /** Refuses a field's value, and names both. */
  InputException unsupported(String key) {
    return FileErrors.unsupported(
        path, "its header has '" + (key + ": " + text(key)).replaceAll("[^ -~]", "?") + "'");
  }
}
