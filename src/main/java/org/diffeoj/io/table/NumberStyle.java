package org.diffeoj.io.table;

import java.util.regex.Pattern;
import org.diffeoj.io.table.Table.Row;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table's numbers with the decimal mark that the table as a whole reveals. Alone, "1,234"
 * could be about one or about a thousand; a "2,5" further down settles it.
 */
final class NumberStyle {
  private static final Pattern EITHER = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(?:[.,\\h'’]\\d{3}){1,5}");

  private final Table table;
  private final char mark;

  /** Looks at all cells of the given columns. */
  NumberStyle(Table table, int... columns) {
    this.table = table;
    Sighting certain = null;
    Sighting doubtful = null;
    boolean wholeNumbers = false;
    for (Row row : table.rows()) {
      for (int column : columns) {
        String cell = cell(row, column);
        char implied = impliedMark(cell);
        if (implied == 0 || Double.isNaN(parse(cell, implied))) {
          wholeNumbers |= implied == 0;
        } else if (EITHER.matcher(cell).matches()) {
          doubtful = doubtful == null ? new Sighting(row, cell, implied) : doubtful;
          requireSame(certain == null ? doubtful : null, row, cell, implied);
        } else {
          requireSame(certain, row, cell, implied);
          certain = certain == null ? new Sighting(row, cell, implied) : certain;
        }
      }
    }
    char usual = table.separator() == ';' ? ',' : '.';
    if (certain == null && doubtful != null && doubtful.mark != usual && wholeNumbers) {
      throw table.refusal(
          doubtful.row,
          "'"
              + doubtful.cell
              + "' may have decimals or thousands. Save it without thousands"
              + " separators, as CSV with commas and decimal points.");
    }
    mark = certain != null ? certain.mark : doubtful != null ? doubtful.mark : usual;
  }

  /** Whether a cell is a number under either decimal mark. */
  static boolean isNumber(String cell) {
    return !Double.isNaN(parse(plain(cell), '.')) || !Double.isNaN(parse(plain(cell), ','));
  }

  /** The finite number in a cell. */
  double read(Row row, int column) {
    double number = parse(cell(row, column), mark);
    if (!Double.isFinite(number)) {
      String cell = row.cells().get(column).replaceAll("\\s+", " ");
      throw table.refusal(
          row,
          table.header().get(column).replaceAll("\\s+", " ")
              + (cell.isEmpty() ? " is empty" : " is '" + cell + "', not a number")
              + ". Correct it, or remove the row.");
    }
    return number;
  }

  private void requireSame(@Nullable Sighting earlier, Row row, String cell, char implied) {
    if (earlier != null && earlier.mark != implied) {
      throw table.refusal(
          row,
          ("'" + cell + "' has another decimal mark than '" + earlier.cell + "' in line ")
              + (earlier.row.line() + ". Use one throughout."));
    }
  }

  private static String cell(Row row, int column) {
    return plain(row.cells().get(column));
  }

  private static String plain(String cell) {
    return cell.replace('−', '-');
  }

  /** The last point or comma; the other of the two if it repeats; 0 if there is neither. */
  private static char impliedMark(String cell) {
    int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
    if (last < 0) {
      return 0;
    }
    char found = cell.charAt(last);
    return cell.indexOf(found) == last ? found : other(found);
  }

  /** NaN if the cell is no number under this mark. */
  private static double parse(String cell, char mark) {
    int point = cell.indexOf(mark);
    String whole = point < 0 ? cell : cell.substring(0, point);
    if (GROUPED.matcher(whole).matches()) {
      whole = whole.replaceAll("[^\\d+-]", "");
    }
    String text = point < 0 ? whole : whole + "." + cell.substring(point + 1);
    return whole.indexOf(other(mark)) < 0 && Tables.NUMBER.matcher(text).matches()
        ? Double.parseDouble(text)
        : Double.NaN;
  }

  private static char other(char mark) {
    return mark == '.' ? ',' : '.';
  }

  private record Sighting(Row row, String cell, char mark) {}
}
