package org.diffeoj.transport;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.grid.Grid;

/** Some fields for each point in time, allocated on first use and then reused. */
final class History {
  private final List<float[][]> times = new ArrayList<>();
  private final Grid grid;
  private final int fields;

  History(Grid grid, int fields) {
    this.grid = grid;
    this.fields = fields;
  }

  float[][] at(int step) {
    while (times.size() <= step) {
      times.add(grid.newFields(fields));
    }
    return times.get(step);
  }

  float[] scalarAt(int step) {
    return at(step)[0];
  }
}
