package org.diffeoj.command;

import ij.measure.ResultsTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.diffeoj.io.Tables;

/** A table of results, for a CSV file or for ImageJ. Its cells are numbers or text. */
record Results(List<String> header, List<List<Object>> rows) {
  Results(List<String> header) {
    this(header, new ArrayList<>());
  }

  void write(Path file) {
    Tables.write(file, header, rows);
  }

  ResultsTable toImageJ() {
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
