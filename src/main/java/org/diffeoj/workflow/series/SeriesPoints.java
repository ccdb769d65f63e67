package org.diffeoj.workflow.series;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.io.table.Table;
import org.diffeoj.transform.Chain;

/** Points that each belong to a frame of a series. */
public final class SeriesPoints {
  private static final List<String> FRAME_COLUMNS = List.of("frame", "t", "section", "slice");

  private SeriesPoints() {}

  /** Carries each point through the chain of its frame, which the table counts from 1. */
  public static List<double[]> carry(PointTable points, int frames, IntFunction<Chain> chains) {
    Table table = points.table();
    int column =
        table.column(
            FRAME_COLUMNS, "named frame. Add it, counted from 1, or give one .diffeoj file.");
    double[] numbers = table.numbers(column);
    Map<Integer, List<Integer>> rowsOfFrame = new TreeMap<>();
    for (int r = 0; r < numbers.length; r++) {
      int frame = (int) numbers[r];
      if (frame != numbers[r] || frame < 1 || frame > frames) {
        Table.Row row = table.rows().get(r);
        throw table.refusal(
            row,
            "the frame is '"
                + row.cells().get(column)
                + "', not a whole number from 1 to "
                + frames
                + ". Correct it.");
      }
      rowsOfFrame.computeIfAbsent(frame - 1, key -> new ArrayList<>()).add(r);
    }
    List<double[]> carried = new ArrayList<>(points.points());
    rowsOfFrame.forEach(
        (frame, rows) -> {
          Chain chain = chains.apply(frame);
          rows.forEach(r -> carried.set(r, chain.apply(carried.get(r))));
        });
    return carried;
  }
}
