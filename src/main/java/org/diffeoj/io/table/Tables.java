package org.diffeoj.io.table;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.diffeoj.files.FileErrors;
import org.jspecify.annotations.Nullable;

/** Writes CSV tables in which text stays text: no spreadsheet takes a cell for a formula. */
public final class Tables {
  /** A decimal number as programs write it. */
  public static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

  private static final Pattern FORMULA = Pattern.compile("[\\s\\p{Z}\"]*+[=+@＝＋－＠-]|[\t\r]");

  /** A spreadsheet that splits at semicolons or tabs would start a new cell after these. */
  private static final Pattern INNER_FORMULA = Pattern.compile("([;\t\r\n])(?=[ \"]*+[=+@-])");

  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\t\r\n]");

  private Tables() {}

  /**
   * Writes UTF-8 with commas and decimal points. A null cell is left empty, and an empty header is
   * left out.
   */
  public static void write(Path file, List<String> header, List<? extends List<?>> rows) {
    try (Writer out = Files.newBufferedWriter(file)) {
      if (!header.isEmpty()) {
        writeRow(header, out);
      }
      for (List<?> row : rows) {
        writeRow(row, out);
      }
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  private static void writeRow(List<?> row, Writer out) throws IOException {
    String separator = "";
    for (Object value : row) {
      out.write(separator);
      out.write(cell(value));
      separator = ",";
    }
    out.write('\n');
  }

  private static String cell(@Nullable Object value) {
    if (value == null) {
      return "";
    }
    String text = value.toString();
    if (value instanceof Number) {
      return text.contains("E") ? plain(text) : text;
    }
    if (FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text.strip()).matches()) {
      text = "'" + text;
    }
    if (!NEEDS_QUOTES.matcher(text).find()) {
      return text;
    }
    return '"' + INNER_FORMULA.matcher(text).replaceAll("$1'").replace("\"", "\"\"") + '"';
  }

  /** Java turns to exponents at 0.001 and ten million, sooner than readers like. */
  private static String plain(String number) {
    String digits = new BigDecimal(number).stripTrailingZeros().toPlainString();
    return digits.length() <= 20 ? digits : number;
  }
}
