package org.diffeoj.workflow.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.diffeoj.io.table.Results;
import org.diffeoj.workflow.pair.Clock;

/** The regions of each frame of a series, as one table. */
public final class FrameSummary {
  private FrameSummary() {}

  /**
   * Every frame's table must have the same regions. The rate is the change of strain_1 since the
   * frame before, per unit of time.
   */
  public static Results of(int frames, Clock clock, IntFunction<Results> regionsOfFrame) {
    List<String> header = new ArrayList<>(List.of("frame"));
    List<List<Object>> rows = new ArrayList<>();
    Results before = null;
    for (int frame = 0; frame < frames; frame++) {
      Results regions = regionsOfFrame.apply(frame);
      if (frame == 0) {
        header.addAll(regions.header());
        header.add("strain_rate");
        header.addAll(Clock.COLUMNS);
      }
      int strain = regions.header().indexOf("strain_1");
      for (int r = 0; r < regions.rows().size(); r++) {
        List<Object> row = new ArrayList<>(List.of(frame + 1));
        row.addAll(regions.rows().get(r));
        row.add(
            before == null
                ? Float.NaN
                : ((Float) regions.rows().get(r).get(strain)
                        - (Float) before.rows().get(r).get(strain))
                    / (float) clock.interval());
        row.addAll(clock.cells(frame));
        rows.add(row);
      }
      before = regions;
    }
    return new Results(header, rows);
  }
}
