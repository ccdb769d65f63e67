package org.diffeoj.job;

import java.util.LinkedHashMap;
import java.util.Map;
import org.diffeoj.register.Verdict;
import org.diffeoj.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * One registered image of a job: a template, a frame, a section or a round.
 *
 * @param transform its file, from the job's folder; empty if it has none
 * @param verdict empty if it was not registered, as a reference or a blank frame is not
 * @param uncertainty the expected error, if it is known
 * @param corrections the user's; see {@link Corrections#options}
 */
public record Member(
    String name,
    String transform,
    String verdict,
    @Nullable Double uncertainty,
    String note,
    Map<String, String> corrections) {

  public static Member of(
      String name, String transform, @Nullable Verdict verdict, double uncertainty, String note) {
    return new Member(
        name,
        transform,
        verdict == null ? "" : Names.of(verdict),
        Double.isFinite(uncertainty) ? uncertainty : null,
        note,
        Map.of());
  }

  Map<String, Object> toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", name);
    json.put("transform", transform);
    json.put("verdict", verdict);
    json.put("uncertainty", uncertainty == null ? Float.NaN : uncertainty.floatValue());
    json.put("note", note);
    json.put("corrections", corrections);
    return json;
  }

  public Member with(Corrections made) {
    return new Member(name, transform, verdict, uncertainty, note, made.options());
  }

  /** Whether a person should look at it. */
  public boolean isDoubtful() {
    return verdict.isEmpty() ? !note.isEmpty() : !verdict.equals(Names.of(Verdict.GOOD));
  }
}
