package org.diffeoj.workflow.pair;

import ij.measure.Calibration;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.io.table.Table;

/** The time from one frame to the next. A movie that does not state it counts in frames. */
public record Clock(double interval, String unit) {
  public static final Clock FRAMES = new Clock(1, "frame");

  /** The columns that {@link #cells} fills. */
  public static final List<String> COLUMNS = List.of("time", "time_unit");

  public static Clock of(Calibration calibration) {
    return calibration.frameInterval > 0
        ? new Clock(calibration.frameInterval, calibration.getTimeUnit())
        : FRAMES;
  }

  /** That of the series which wrote a folder. Sections, and the first releases, wrote none. */
  public static Clock of(TransformFolder series) {
    Path file = series.folder().resolve(TransformFolder.FRAMES);
    if (!Files.exists(file)) {
      return FRAMES;
    }
    Table table = Table.read(file, "frame");
    int time = table.keys().indexOf(Table.key(COLUMNS.get(0)));
    int unit = table.keys().indexOf(Table.key(COLUMNS.get(1)));
    if (time < 0 || unit < 0 || table.rows().isEmpty()) {
      return FRAMES;
    }
    // The rows may have been sorted or thinned since.
    double[] frames = table.numbers(table.keys().indexOf("frame"));
    int last = 0;
    for (int r = 0; r < frames.length; r++) {
      last = frames[r] > frames[last] ? r : last;
    }
    double interval = table.numbers(time)[last] / (frames[last] - 1);
    return interval > 0 ? new Clock(interval, table.rows().get(last).cells().get(unit)) : FRAMES;
  }

  /** For a frame counted from 0, which is at time 0. */
  public List<Object> cells(int frame) {
    return List.of((float) (frame * interval), unit);
  }
}
