package org.diffeoj.workflow.pair;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.options.Version;
import org.diffeoj.register.Iteration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.text.Names;

/** The content of {@code report.json}. Programs read it, so keys may be added but never changed. */
public final class Report {
  private Report() {}

  public static Map<String, Object> of(
      Result result, Map<String, Object> moreOptions, List<String> warnings) {

    Map<String, Object> options = new LinkedHashMap<>(result.settings().toMap());
    options.putAll(moreOptions);
    List<Object> log = new ArrayList<>();
    for (Iteration line : result.log()) {
      log.add(IterationLog.row(line));
    }

    Map<String, Object> report = new LinkedHashMap<>();
    report.put("version", Version.number());
    report.put("iterations", result.iterations());
    report.put("matvecs", result.matvecs());
    report.put("gradient", result.gradient());
    report.put("mismatch", result.mismatch());
    report.put("stop", result.stop());
    report.put("jacobian", range(result.map().jacobianRange()));
    report.put("quality", quality(result.agreement(), result.error(), result.verdict()));
    report.put("mirrored", result.map().prealignment().determinant() < 0);
    report.put("cutOff", (float) Canvas.cutOff(result.map()));
    report.put("reduction", result.settings().reduction());
    report.put("kernels", Kernels.active().name());
    report.put("seconds", result.seconds());
    report.put("warnings", List.copyOf(warnings));
    report.put("options", options);
    report.put("log", log);
    return report;
  }

  public static Map<String, Object> range(ValueRange range) {
    return new TreeMap<String, Object>(Map.of("min", range.min(), "max", range.max()))
        .descendingMap();
  }

  public static Map<String, Object> quality(double agreement, double error, Verdict verdict) {
    return new TreeMap<>(
        Map.of("agreement", agreement, "error", error, "verdict", Names.of(verdict)));
  }

  public static String verdict(Result result) {
    String error =
        Double.isNaN(result.error())
            ? ""
            : ", expected error "
                + rounded(result.error())
                + " "
                + result.transform().reference().unit();
    return "verdict "
        + Names.of(result.verdict())
        + ", agreement "
        + rounded(result.agreement())
        + error;
  }

  /** The gist, for the last line of progress. */
  public static String summary(Result result) {
    ValueRange range = result.map().jacobianRange();
    return "done: "
        + verdict(result)
        + ", mismatch "
        + rounded(result.mismatch())
        + " of the start, Jacobian from "
        + rounded(range.min())
        + " to "
        + rounded(range.max());
  }

  private static double rounded(double value) {
    return Double.isFinite(value) ? Math.round(1000 * value) / 1000.0 : value;
  }
}
