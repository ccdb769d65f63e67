package org.diffeoj.workflow.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.diffeoj.InputException;
import org.diffeoj.io.table.Results;
import org.diffeoj.job.Member;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.options.Host;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.text.Names;
import org.diffeoj.workflow.pair.Canvas;
import org.diffeoj.workflow.pair.Clock;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.pair.TransformFolder;

/** One row per frame of a series, and the warnings that sum them up. It keeps no transform. */
public final class SeriesTable {
  private static final int FRAMES_PER_WARNING = 10;

  private final List<String> header = new ArrayList<>(List.of("frame", "status"));
  private final BitSet flagged = new BitSet();
  private final SortedMap<Integer, List<Object>> rows = new TreeMap<>();
  private final Map<String, SortedSet<Integer>> framesOfNote = new TreeMap<>();
  private final SortedMap<Integer, Member> members = new TreeMap<>();
  private final Clock clock;
  private double mostCutOff;
  private int frameMostCutOff;

  public SeriesTable(int dimensions, Clock clock) {
    this.clock = clock;
    header.addAll(List.of("shift_x", "shift_y", "shift_z").subList(0, dimensions));
    header.addAll(
        List.of(
            "jacobian_min",
            "jacobian_max",
            "mismatch",
            "iterations",
            "beta",
            "note",
            "verdict",
            "uncertainty",
            "unit",
            "cut_off"));
    header.addAll(Clock.COLUMNS);
  }

  public void add(SeriesFrame frame) {
    int number = frame.index() + 1;
    List<Object> row = new ArrayList<>(List.of(number, Names.of(frame.status())));
    for (double shift : shiftOfCentre(frame.transform())) {
      row.add((float) shift);
    }
    ValueRange jacobian = frame.transform().jacobianRange();
    row.addAll(List.of(jacobian.min(), jacobian.max()));
    Result result = frame.result();
    row.add(result == null ? Float.NaN : (float) result.mismatch());
    row.add(result == null ? 0 : result.iterations());
    row.add(result == null ? Double.NaN : result.settings().beta().orElse(Double.NaN));
    String note = String.join(" ", frame.notes());
    row.add(note);
    Verdict verdict = frame.verdict();
    row.add(verdict == null ? "" : Names.of(verdict));
    double error = frame.error();
    double cutOff = Canvas.cutOff(frame.transform());
    row.addAll(List.of((float) error, frame.transform().reference().unit(), (float) cutOff));
    row.addAll(clock.cells(frame.index()));
    rows.put(number, row);
    members.put(
        number,
        Member.of("frame " + number, TransformFolder.name(frame.index()), verdict, error, note));
    if (cutOff > mostCutOff) {
      mostCutOff = cutOff;
      frameMostCutOff = number;
    }
    flagged.set(frame.index(), frame.isFlagged());

    String warning =
        frame.isFlagged() ? Names.of(frame.status()) + ", left unmoved. " + note : note;
    if (!warning.isEmpty()) {
      framesOfNote.computeIfAbsent(warning.strip(), key -> new TreeSet<>()).add(number);
    }
  }

  /** Whether a frame, counted from 0, was placed. */
  public boolean isPlaced(int index) {
    return !flagged.get(index);
  }

  public Results results() {
    return new Results(header, new ArrayList<>(rows.values()));
  }

  public Collection<Member> members() {
    return members.values();
  }

  /**
   * One line per distinct note, with the frames that have it, and one for what is cut off. Refuses
   * a series of which no frame was placed.
   */
  public void warn(Rendering rendering, Host host) {
    framesOfNote.forEach(
        (note, frames) -> {
          List<String> shown =
              frames.stream().limit(FRAMES_PER_WARNING).map(String::valueOf).toList();
          int rest = frames.size() - shown.size();
          host.warn(
              (frames.size() == 1 ? "Frame " : "Frames ")
                  + String.join(", ", shown)
                  + (rest > 0 ? " and " + rest + " more: " : ": ")
                  + note);
        });
    if (flagged.cardinality() == rows.size()) {
      throw new InputException(
          "No frame matches the reference. Check that it shows the same thing, or choose another.");
    }
    rendering.warnOfLoss("frame " + frameMostCutOff, mostCutOff, host);
  }

  /** How far the content at the reference's centre has moved in the frame. */
  private static double[] shiftOfCentre(DeformationMap transform) {
    double[] centre = Placement.centre(transform.reference());
    double[] shift = transform.applyInverse(centre);
    Arrays.setAll(shift, a -> shift[a] - centre[a]);
    return shift;
  }
}
