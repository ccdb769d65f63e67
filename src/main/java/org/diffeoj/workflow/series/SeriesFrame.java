package org.diffeoj.workflow.series;

import java.util.List;
import java.util.stream.Stream;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * What became of one frame of a {@link Series}.
 *
 * @param index counted from 0
 * @param transform the map from the series' reference to this frame; the identity unless the frame
 *     was registered
 * @param result the frame's own registration, which in a chain is against its predecessor
 * @param verdict none for the reference and for a blank frame
 * @param error the expected one, or NaN
 * @param notes why the frame is flagged, or what makes its result doubtful
 */
public record SeriesFrame(
    int index,
    Status status,
    DeformationMap transform,
    @Nullable Result result,
    @Nullable Verdict verdict,
    double error,
    List<String> notes) {
  /** How a frame was treated. */
  public enum Status {
    REFERENCE,
    REGISTERED,
    /** It has one value throughout, or no data. */
    BLANK,
    /** It could not be registered, or does not resemble its reference. */
    FAILED
  }

  static SeriesFrame registered(int index, Result result) {
    return new SeriesFrame(
        index,
        Status.REGISTERED,
        result.map(),
        result,
        result.verdict(),
        result.error(),
        result.warnings());
  }

  /** A drift that was tracked is beyond doubt. */
  static SeriesFrame tracked(int index, DeformationMap drift) {
    return new SeriesFrame(
        index, Status.REGISTERED, drift, null, Verdict.GOOD, Double.NaN, List.of());
  }

  static SeriesFrame unmoved(
      int index, Status status, Geometry reference, Geometry frame, List<String> notes) {
    DeformationMap still =
        new DeformationMap(
            reference, frame, Placement.unregistered(reference, frame), Velocity.zero(reference));
    return new SeriesFrame(
        index,
        status,
        reference.equals(frame) ? DeformationMap.identity(frame) : still,
        null,
        status == Status.FAILED ? Verdict.FAILED : null,
        Double.NaN,
        notes);
  }

  SeriesFrame with(DeformationMap other) {
    return new SeriesFrame(index, status, other, result, verdict, error, notes);
  }

  SeriesFrame judged(@Nullable Verdict newVerdict, double newError, List<String> newNotes) {
    return new SeriesFrame(index, status, transform, result, newVerdict, newError, newNotes);
  }

  SeriesFrame withNote(String note) {
    return judged(
        verdict, error, Stream.concat(notes.stream(), Stream.of(note)).distinct().toList());
  }

  SeriesFrame doubted(String note) {
    return judged(Verdict.CHECK, error, notes).withNote(note);
  }

  /** Whether the frame was passed over. */
  public boolean isFlagged() {
    return status == Status.BLANK || status == Status.FAILED;
  }

  boolean isGood() {
    return verdict == Verdict.GOOD;
  }
}
