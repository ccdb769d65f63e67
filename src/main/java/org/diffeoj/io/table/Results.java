package org.diffeoj.io.table;

import ij.measure.ResultsTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A table of results, for a CSV file or for ImageJ. Its cells are numbers or text. */
public record Results(List<String> header, List<List<Object>> rows) {
  public Results(List<String> header) {
    this(header, new ArrayList<>());
  }

  public void write(Path file) {
    Tables.write(file, header, rows);
  }

  public ResultsTable toImageJ() {
    ResultsTable table = new ResultsTable();
    table.setPrecision(4);
    for (List<Object> row : rows) {
      table.incrementCounter();
      for (int c = 0; c < header.size(); c++) {
        if (row.get(c) instanceof Number number) {
          table.addValue(header.get(c), number.doubleValue());
        } else {
          table.addValue(header.get(c), row.get(c).toString());
        }
      }
    }
    return table;
  }
}
