package org.diffeoj.workflow.series;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.diffeoj.InputException;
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
        FRAME_COLUMNS.stream()
            .mapToInt(table.keys()::indexOf)
            .filter(c -> c >= 0)
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "'"
                            + table.file()
                            + "' has no column named frame. Add it, counted from 1, or give one .diffeoj file."));
    Map<Integer, List<Integer>> rowsOfFrame = new TreeMap<>();
    for (int r = 0; r < table.rows().size(); r++) {
      String cell = table.rows().get(r).cells().get(column);
      int frame =
          cell.matches("\\d{1,9}([.,]0*)?") ? Integer.parseInt(cell.replaceAll("[.,].*", "")) : 0;
      if (frame < 1 || frame > frames) {
        throw table.refusal(
            table.rows().get(r),
            "the frame is '" + cell + "', not a number from 1 to " + frames + ". Correct it.");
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
