package org.diffeoj.io.table;

import ij.measure.ResultsTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.transform.Geometry;

/** Points in ImageJ's tables. Their columns obey the same rules as those of a file. */
public final class ResultsPoints {
  private ResultsPoints() {}

  public static PointTable read(ResultsTable table, Geometry image) {
    List<String> header = List.of(table.getHeadings());
    if (table.size() == 0 || header.stream().noneMatch("x"::equalsIgnoreCase)) {
      throw new InputException(
          "The Results table has no points. Measure them first, so that it has the columns X and Y.");
    }
    List<Table.Row> rows = new ArrayList<>();
    for (int r = 0; r < table.size(); r++) {
      List<String> cells = new ArrayList<>();
      for (String name : header) {
        double number = name.equals("Label") ? Double.NaN : table.getValue(name, r);
        cells.add(
            Double.isNaN(number)
                ? String.valueOf(table.getStringValue(name, r))
                : Double.toString(number));
      }
      rows.add(new Table.Row(r + 1, cells));
    }
    return PointTable.of(new Table(Path.of("Results"), ',', header, rows), image);
  }

  /** A first column without a name holds row numbers, which ImageJ shows by itself. */
  public static ResultsTable toImageJ(PointTable points) {
    List<String> header = points.header();
    int first = header.get(0).isEmpty() ? 1 : 0;
    Results results = new Results(header.subList(first, header.size()));
    for (List<Object> row : points.rows()) {
      results.rows().add(row.stream().skip(first).map(ResultsPoints::numberOrText).toList());
    }
    return results.toImageJ();
  }

  private static Object numberOrText(Object cell) {
    return cell instanceof String text && Tables.NUMBER.matcher(text).matches()
        ? Double.valueOf(text)
        : cell;
  }
}
