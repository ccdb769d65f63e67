package org.diffeoj.command;

import ij.measure.ResultsTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.io.PointTable;
import org.diffeoj.transform.Geometry;

/** Points in ImageJ's tables. They pass through a CSV file, so that both obey the same rules. */
final class ResultsPoints {
  private ResultsPoints() {}

  static PointTable read(ResultsTable table, Geometry image) {
    List<String> header = List.of(table.getHeadings());
    if (table.size() == 0 || header.stream().noneMatch("x"::equalsIgnoreCase)) {
      throw new InputException(
          "The Results table has no points. Measure them first, so that it has the columns X and Y.");
    }
    Results results = new Results(header);
    for (int r = 0; r < table.size(); r++) {
      List<Object> row = new ArrayList<>();
      for (String name : header) {
        double number = name.equals("Label") ? Double.NaN : table.getValue(name, r);
        row.add(Double.isNaN(number) ? String.valueOf(table.getStringValue(name, r)) : number);
      }
      results.rows().add(row);
    }
    return throughFile(
        file -> {
          results.write(file);
          return PointTable.read(file, image);
        });
  }

  static ResultsTable toImageJ(PointTable points) {
    return throughFile(
        file -> {
          points.write(file);
          return ResultsTable.open(file.toString());
        });
  }

  private interface Conversion<T> {
    T through(Path file) throws IOException;
  }

  private static <T> T throughFile(Conversion<T> conversion) {
    try {
      Path file = Files.createTempFile("Results", ".csv");
      try {
        return conversion.through(file);
      } finally {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Could not use the folder for temporary files: " + e.getMessage(), e);
    }
  }
}
