package org.diffeoj.workflow.measure;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.diffeoj.InputException;
import org.diffeoj.io.table.Table;

/** The names of an atlas's labels, from a table. */
public final class RegionNames {
  /** What atlases call the column of numbers, the likeliest first. */
  private static final List<String> NUMBER_COLUMNS =
      List.of("id", "label", "index", "value", "number", "region");

  private RegionNames() {}

  public static Map<Long, String> read(Path file) {
    Table table = Table.read(file, "name");
    int names = table.keys().indexOf("name");
    int numbers = table.column(NUMBER_COLUMNS, "of labels beside its names. Call it id or label.");
    Map<Long, String> found = new TreeMap<>();
    for (Table.Row row : table.rows()) {
      String cell = row.cells().get(numbers);
      // Three zeros after a mark could be thousands.
      if (!cell.matches("[+-]?\\d{1,18}([.,]0{1,2})?")) {
        throw table.refusal(
            row,
            "the label '" + cell + "' is not a plain whole number. Correct it, or remove the row.");
      }
      String name = row.cells().get(names);
      String earlier = found.put(Long.parseLong(cell.replaceAll("[.,].*", "")), name);
      if (earlier != null && !earlier.equals(name)) {
        throw table.refusal(
            row, "the label " + cell + " has a second name. Remove one of the rows.");
      }
    }
    if (found.isEmpty()) {
      throw new InputException("'" + file + "' names no region. Check that it is the right file.");
    }
    return found;
  }
}
