package org.diffeoj.tools.studies;

import java.io.PrintStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** A Markdown table that is printed row by row, since a row can take a while. */
public final class Table {
  static final String NONE = "-";

  private final PrintStream out;

  public Table(PrintStream out, String title, String note, String... header) {
    this.out = out;
    out.println("\n## " + title + "\n\n" + note + "\n");
    row((Object[]) header);
    out.println("|" + " --- |".repeat(header.length));
  }

  public void row(Object... cells) {
    out.println(
        Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |")));
  }

  /** Such as 3.28e-3. */
  static String scientific(double value) {
    return String.format(Locale.ROOT, "%.2e", value).replaceFirst("e\\+?(-?)0?", "e$1");
  }

  /** Such as 1e-3. */
  static String power(double value) {
    return scientific(value).replace(".00", "");
  }

  public static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }
}
