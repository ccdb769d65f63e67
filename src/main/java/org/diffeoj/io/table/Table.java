package org.diffeoj.io.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.diffeoj.InputException;

/**
 * A table as people save it: with any common separator and encoding, and with titles above its
 * header and empty rows within.
 *
 * @param header the columns' names as they were written
 * @param rows each with one cell per column
 */
public record Table(Path file, char separator, List<String> header, List<Row> rows) {
  /** A row, with the number of its line in the file. */
  public record Row(int line, List<String> cells) {}

  /**
   * Reads the table whose header is the first row to have a certain column.
   *
   * @param column its {@link #key}
   */
  public static Table read(Path file, String column) {
    TableText text = TableText.read(file);
    return find(text, keys -> keys.contains(column))
        .orElseThrow(
            () ->
                new InputException(
                    "'" + file + "' has no column named " + column + ". Add a header row."));
  }

  /** A column's name without regard to case, and with hyphens between its words. */
  public static String key(String name) {
    // The Turkish capital İ would become an i with a second dot.
    return name.replace('İ', 'i')
        .toLowerCase(Locale.ROOT)
        .replaceFirst("^[#\\h-]++", "")
        .replaceAll("[\\h\\s_-]+", "-");
  }

  /** The {@link #key} of each column. */
  public List<String> keys() {
    return keys(header);
  }

  /** The column of the first of these keys that the table has; {@code missing} ends the refusal. */
  public int column(List<String> wanted, String missing) {
    return wanted.stream()
        .mapToInt(keys()::indexOf)
        .filter(column -> column >= 0)
        .findFirst()
        .orElseThrow(() -> new InputException("'" + file + "' has no column " + missing));
  }

  /** A column's finite numbers, row by row. */
  public double[] numbers(int column) {
    NumberStyle style = new NumberStyle(this, column);
    return rows.stream().mapToDouble(row -> style.read(row, column)).toArray();
  }

  /** A refusal that says where in the file the trouble is. */
  public InputException refusal(Row row, String trouble) {
    return new InputException("'" + file + "', line " + row.line + ": " + trouble);
  }

  /**
   * The table under the first row whose keys pass a test, with the separator that suits it best.
   */
  static Optional<Table> find(TableText text, Predicate<List<String>> isHeader) {
    Row best = null;
    char bestSeparator = ',';
    for (char separator : TableText.SEPARATORS) {
      if (separator == ' ' && best != null) {
        break; // Words in a title could pass for a header.
      }
      for (Row row : text.head(separator)) {
        if (isHeader.test(keys(row.cells))) {
          if (best == null || row.cells.size() > best.cells.size()) {
            best = row;
            bestSeparator = separator;
          }
          break;
        }
      }
    }
    if (best == null) {
      return Optional.empty();
    }
    int headerLine = best.line;
    List<String> header = new ArrayList<>(best.cells);
    header.set(0, header.get(0).replaceFirst("^#\\h*+(?=.)", ""));
    if (header.get(0).equals("#") && bestSeparator == ' ') {
      header.remove(0);
    }
    List<Row> rows = new ArrayList<>(text.rows(bestSeparator));
    List<String> repeated = best.cells;
    rows.removeIf(row -> row.line <= headerLine || row.cells.equals(repeated));
    return Optional.of(of(text.file(), bestSeparator, header, rows));
  }

  /** Drops comments and unused last columns, pads short rows, and refuses long ones. */
  static Table of(Path file, char separator, List<String> names, List<Row> raw) {
    int used = used(names);
    for (Row row : raw) {
      used = Math.max(used, Math.min(names.size(), used(row.cells)));
    }
    List<Row> rows = new ArrayList<>();
    Table table = new Table(file, separator, List.copyOf(names.subList(0, used)), rows);
    for (Row row : raw) {
      if (isComment(row) && (used(row.cells) != used || used == 1 || separator == ' ')) {
        continue;
      }
      if (used(row.cells) > used) {
        throw table.refusal(
            row,
            ("there are " + used(row.cells) + " cells under " + used + " column names. Name every")
                + " column, and with decimal commas, separate the cells by semicolons.");
      }
      List<String> cells = new ArrayList<>(row.cells.subList(0, used(row.cells)));
      while (cells.size() < used) {
        cells.add("");
      }
      rows.add(new Row(row.line, List.copyOf(cells)));
    }
    return table;
  }

  /** "#3" may be a name; "# 3 points" is not. */
  static boolean isComment(Row row) {
    String first = row.cells.get(0);
    return first.equals("#")
        || first.startsWith("# ")
        || (first.startsWith("#") && used(row.cells) == 1);
  }

  /** The number of cells up to the last that is not empty. */
  static int used(List<String> cells) {
    int used = cells.size();
    while (used > 0 && cells.get(used - 1).isEmpty()) {
      used--;
    }
    return used;
  }

  private static List<String> keys(List<String> names) {
    return names.stream().map(Table::key).toList();
  }
}
