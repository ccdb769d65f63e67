package org.diffeoj.workflow.batch;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.diffeoj.io.table.Results;
import org.diffeoj.job.Member;
import org.diffeoj.workflow.pair.PairFolder;

/** A batch's table, with the figures of each pair's report. */
final class BatchSummary {
  /** Programs may count columns, so new ones go last. */
  private static final List<String> HEADER =
      List.of(
          "name",
          "status",
          "folder",
          "reference",
          "template",
          "mismatch",
          "jacobian_min",
          "jacobian_max",
          "iterations",
          "stop",
          "seconds",
          "warnings",
          "error",
          "verdict",
          "agreement",
          "uncertainty");

  final Results table = new Results(HEADER);
  final List<Member> members = new ArrayList<>();

  void addDone(BatchPair pair, Path report, Map<String, String> corrections) {
    try (Reader in = Files.newBufferedReader(report)) {
      add(pair, "done", figures(JsonParser.parseReader(in).getAsJsonObject()), corrections);
    } catch (IOException | JsonParseException | IllegalStateException beingReplaced) {
      addPending(pair);
    }
  }

  void addFailed(BatchPair pair, String cause) {
    add(pair, "failed", Map.of("error", cause), Map.of());
  }

  void addPending(BatchPair pair) {
    add(pair, "pending", Map.of(), Map.of());
  }

  private void add(
      BatchPair pair, String status, Map<String, String> figures, Map<String, String> corrections) {
    Map<String, String> cells = new LinkedHashMap<>(figures);
    cells.putAll(Map.of("name", pair.name(), "status", status, "folder", pair.folder()));
    pair.files().forEach((option, file) -> cells.put(option, BatchPair.normal(file).toString()));
    table.rows().add(HEADER.stream().<Object>map(name -> cells.getOrDefault(name, "")).toList());
    String error = cells.getOrDefault("uncertainty", "NaN");
    members.add(
        new Member(
            pair.name(),
            status.equals("done") ? pair.folder() + "/" + PairFolder.TRANSFORM : "",
            cells.getOrDefault("verdict", ""),
            error.equals("NaN") ? null : Double.valueOf(error),
            cells.getOrDefault("warnings", cells.getOrDefault("error", "")),
            corrections));
  }

  private static Map<String, String> figures(JsonObject report) {
    Map<String, String> figures = new LinkedHashMap<>();
    for (String key : List.of("mismatch", "iterations", "stop", "seconds", "warnings")) {
      figures.put(key, text(report.get(key)));
    }
    report
        .getAsJsonObject("jacobian")
        .asMap()
        .forEach((k, v) -> figures.put("jacobian_" + k, text(v)));
    if (report.has("quality")) {
      // The column "error" holds why a pair could not be run, so the expected error has another.
      report
          .getAsJsonObject("quality")
          .asMap()
          .forEach((key, value) -> figures.put(key.replace("error", "uncertainty"), text(value)));
    }
    return figures;
  }

  private static String text(JsonElement value) {
    if (value.isJsonArray()) {
      return value.getAsJsonArray().asList().stream()
          .map(JsonElement::getAsString)
          .collect(Collectors.joining(" "));
    } else if (value.isJsonNull()) {
      return "NaN";
    }
    boolean decimal = value.getAsJsonPrimitive().isNumber() && value.getAsString().contains(".");
    return decimal ? Float.toString(value.getAsFloat()) : value.getAsString();
  }
}
