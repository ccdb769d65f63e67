package org.diffeoj.io.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.diffeoj.InputException;
import org.diffeoj.io.table.PointTable.Side;
import org.diffeoj.io.table.Table.Row;

/** Point files without a header, as tables with one: elastix's, BigWarp's, and bare numbers. */
final class PointForms {
  private static final List<String> AXES = List.of("x", "y", "z");

  private PointForms() {}

  /** A table, and whether its coordinates are BigWarp's. */
  record Found(Table table, boolean bigWarp) {}

  static Optional<Found> find(TableText text, Side side) {
    for (char separator : TableText.SEPARATORS) {
      List<Row> head = withoutComments(text.head(separator));
      if (head.isEmpty()) {
        continue;
      }
      List<String> first = head.get(0).cells();
      int used = Table.used(first);
      if (separator == ' ' && first.get(0).matches("(?i)point|index") && used <= 2) {
        return Optional.of(new Found(elastix(text, withoutComments(text.rows(separator))), false));
      }
      if (head.stream().anyMatch(PointForms::isLandmark)) {
        return Optional.of(new Found(bigWarp(text, separator, side), true));
      }
      if ((used == 2 || used == 3)
          && first.subList(0, used).stream().allMatch(NumberStyle::isNumber)) {
        List<Row> rows = withoutComments(text.rows(separator));
        return Optional.of(
            new Found(Table.of(text.file(), separator, AXES.subList(0, used), rows), false));
      }
    }
    return Optional.empty();
  }

  /** The word "point" or "index", the number of points, and then a point on each line. */
  private static Table elastix(TableText text, List<Row> rows) {
    List<String> start = new ArrayList<>(rows.remove(0).cells());
    if (start.size() == 1 && !rows.isEmpty()) {
      start.addAll(rows.remove(0).cells());
    }
    String count = String.join(" ", start.subList(1, start.size()));
    if (!count.equals(Integer.toString(rows.size()))) {
      throw new InputException(
          ("The elastix file '" + text.file() + "' announces '" + count.replaceAll("\\s+", " "))
              + ("' points, but has " + rows.size() + " lines of them. Correct the count."));
    }
    String unit = start.get(0).equalsIgnoreCase("index") ? " (pixel)" : "";
    int d = rows.isEmpty() ? 3 : Math.min(3, Math.max(2, rows.get(0).cells().size()));
    List<String> header = AXES.subList(0, d).stream().map(axis -> axis + unit).toList();
    return Table.of(text.file(), ' ', header, rows);
  }

  /** Name, active, the moving point and the target point. Only complete, active pairs count. */
  private static Table bigWarp(TableText text, char separator, Side side) {
    List<Row> all = withoutComments(text.rows(separator));
    while (!isLandmark(all.get(0))) {
      all.remove(0); // A title.
    }
    int width = Table.used(all.get(0).cells());
    int d = (width - 2) / 2;
    List<Row> rows = new ArrayList<>();
    for (Row row : all) {
      List<String> cells = row.cells();
      if (!isLandmark(row) || Table.used(cells) != width) {
        throw new InputException(
            ("'" + text.file() + "', line " + row.line() + ": this is not a BigWarp landmark with ")
                + (width + " cells, like the first. Correct it, or remove the row."));
      }
      boolean placed =
          cells.subList(2, width).stream().noneMatch(c -> c.matches("(?i)-?inf(inity)?"));
      if (placed && cells.get(1).equalsIgnoreCase("true")) {
        int from = side == Side.TEMPLATE ? 2 : 2 + d;
        List<String> kept = new ArrayList<>(cells.subList(from, from + d));
        kept.add(0, cells.get(0));
        rows.add(new Row(row.line(), kept));
      }
    }
    List<String> header = new ArrayList<>(AXES.subList(0, d));
    header.add(0, "name");
    return new Table(text.file(), separator, header, rows);
  }

  private static boolean isLandmark(Row row) {
    int used = Table.used(row.cells());
    return (used == 6 || used == 8)
        && List.of("true", "false").contains(row.cells().get(1).toLowerCase(Locale.ROOT));
  }

  private static List<Row> withoutComments(List<Row> rows) {
    rows.removeIf(Table::isComment);
    return rows;
  }
}
