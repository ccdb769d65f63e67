package org.diffeoj.workflow.series;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.io.table.Table;
import org.diffeoj.map.Composition;
import org.diffeoj.workflow.pair.Clock;

/** Points through the transforms of a series. */
public final class SeriesPoints {
  private static final List<String> FRAME_COLUMNS = List.of("frame", "t", "section", "slice");

  private SeriesPoints() {}

  /** Whether each point belongs to a frame. */
  public static boolean haveFrames(PointTable points) {
    return !Collections.disjoint(points.table().keys(), FRAME_COLUMNS);
  }

  /** Carries each point through the chain of its frame, which the table counts from 1. */
  public static PointTable carry(PointTable points, int frames, IntFunction<Composition> chains) {
    List<double[]> carried = new ArrayList<>(points.points());
    rowsOfFrames(points, frames)
        .forEach(
            (frame, rows) -> {
              Composition chain = chains.apply(frame);
              rows.forEach(r -> carried.set(r, chain.apply(carried.get(r))));
            });
    return points.moved(carried, chains.apply(0).target());
  }

  /** By the frame's index. With only one frame, the table need not name it. */
  public static Map<Integer, List<Integer>> rowsOfFrames(PointTable points, int frames) {
    if (frames == 1 && !haveFrames(points)) {
      return Map.of(0, IntStream.range(0, points.points().size()).boxed().toList());
    }
    Table table = points.table();
    int column = table.column(FRAME_COLUMNS, "named frame. Add it, counted from 1.");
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
    return rowsOfFrame;
  }

  /** Follows each point through all frames. Its rows gain its number, the frame and the time. */
  public static PointTable trajectories(
      PointTable points, int frames, IntFunction<Composition> toFrames, Clock clock) {
    Table table = points.table();
    List<String> header = new ArrayList<>(table.header());
    header.addAll(List.of("trajectory", "frame"));
    header.addAll(Clock.COLUMNS);
    List<Table.Row> rows = new ArrayList<>();
    List<double[]> places = new ArrayList<>();
    for (int frame = 0; frame < frames; frame++) {
      Composition chain = toFrames.apply(frame);
      for (int p = 0; p < table.rows().size(); p++) {
        List<String> cells = new ArrayList<>(table.rows().get(p).cells());
        cells.addAll(List.of(Integer.toString(p + 1), Integer.toString(frame + 1)));
        clock.cells(frame).forEach(cell -> cells.add(cell.toString()));
        rows.add(new Table.Row(table.rows().get(p).line(), cells));
        places.add(chain.apply(points.points().get(p)));
      }
    }
    return points.extended(
        new Table(table.file(), table.separator(), header, rows),
        places,
        toFrames.apply(0).target());
  }
}
