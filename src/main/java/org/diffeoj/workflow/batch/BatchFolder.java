package org.diffeoj.workflow.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.Outputs;
import org.diffeoj.io.table.Tables;
import org.diffeoj.options.Host;
import org.diffeoj.workflow.pair.PairFiles;

/** The output folder of a batch, which its shards share, and the summary in it. */
final class BatchFolder {
  static final String SUMMARY = "summary.csv";
  private static final String LEDGERS = ".batch";

  /** The batch works this many times as long as it spends on its summary. */
  private static final int WORK_PER_SUMMARY = 50;

  /** The columns that come from a pair's report. */
  private static final List<String> FIGURES =
      List.of(
          "mismatch", "jacobian_min", "jacobian_max", "iterations", "stop", "seconds", "warnings");

  /** More of them, after the column "error", since programs may count columns. */
  private static final List<String> QUALITY = List.of("verdict", "agreement", "uncertainty");

  private final Path out;
  private final List<BatchPair> pairs;
  private final Set<Path> inputs = new HashSet<>();
  private long nextSummary = System.nanoTime();

  /** Refuses a folder that cannot or may not be written, before any pair is begun. */
  BatchFolder(Path out, List<BatchPair> pairs, Path source, boolean overwrite) {
    this.out = out;
    this.pairs = pairs;
    for (BatchPair pair : pairs) {
      pair.files().values().forEach(file -> inputs.add(BatchPair.normal(file)));
    }
    // In this order, since another shard may be creating first the ledgers and then the summary.
    boolean foreign = Files.exists(summaryFile()) && !Files.isDirectory(out.resolve(LEDGERS));
    try (Outputs check =
        new Outputs(
            overwrite || !foreign, Files.isDirectory(source) ? List.of() : List.of(source))) {
      check.reserve(summaryFile());
      Files.createDirectories(out.resolve(LEDGERS));
    } catch (IOException e) {
      throw FileErrors.writing(out, e);
    }
    summarise();
  }

  Path summaryFile() {
    return out.resolve(SUMMARY);
  }

  Path transformOf(BatchPair pair) {
    return out.resolve(pair.folder()).resolve(PairFiles.TRANSFORM);
  }

  /** The pair's ledger, for this process alone until it is closed. */
  BatchLedger claim(BatchPair pair, Host host) {
    for (String name : PairFiles.ALL) {
      Path result = out.resolve(pair.folder()).resolve(name);
      if (inputs.contains(BatchPair.normal(result))) { // Perhaps of another pair.
        throw new InputException(
            "The output '" + result + "' is also an input. Choose another name or folder.");
      }
    }
    return ledger(pair).lock(host);
  }

  void fail(BatchPair pair, String cause) {
    ledger(pair).fail(cause);
  }

  /** Reading every ledger after every pair would slow a large batch of small images. */
  synchronized void summariseNowAndThen() {
    long start = System.nanoTime();
    if (start - nextSummary >= 0) {
      write(rows());
      nextSummary = start + WORK_PER_SUMMARY * (System.nanoTime() - start);
    }
  }

  /**
   * Writes the state of all pairs, other shards' included. Another shard's newer summary may have
   * been replaced by ours, so this goes on until the ledgers still say what was written.
   */
  void summarise() {
    List<List<String>> written = List.of();
    for (List<List<String>> rows = rows(); !rows.equals(written); rows = rows()) {
      write(rows);
      written = rows;
    }
  }

  /** The summary's cells for a pair with this report. */
  static Map<String, String> figures(Map<String, Object> report) {
    Map<String, String> figures = new LinkedHashMap<>();
    report.forEach(
        (key, value) -> {
          if (value instanceof Map<?, ?> group) {
            group.forEach(
                (part, number) -> figures.put(column(key, part.toString()), text(number)));
          } else if (FIGURES.contains(key)) {
            figures.put(key, text(value));
          }
        });
    figures.keySet().removeIf(column -> !FIGURES.contains(column) && !QUALITY.contains(column));
    return figures;
  }

  /** The column "error" holds why a pair could not be run, so the expected error has another. */
  private static String column(String group, String key) {
    return !group.equals("quality") ? group + "_" + key : key.equals("error") ? "uncertainty" : key;
  }

  private static String text(Object value) {
    if (value instanceof List<?> sentences) {
      return sentences.stream().map(Object::toString).collect(Collectors.joining(" "));
    }
    return value instanceof Double number ? Float.toString(number.floatValue()) : value.toString();
  }

  private List<List<String>> rows() {
    List<List<String>> rows = new ArrayList<>();
    for (BatchPair pair : pairs) {
      BatchLedger ledger = ledger(pair);
      String status = ledger.status();
      List<String> row = new ArrayList<>(List.of(pair.name(), status, pair.folder()));
      for (String image : List.of("reference", "template")) {
        Path file = pair.files().get(image);
        row.add(file == null ? "" : BatchPair.normal(file).toString());
      }
      for (String column : FIGURES) {
        row.add(status.equals("done") ? ledger.figure(column) : "");
      }
      row.add(status.equals("failed") ? ledger.failure() : "");
      for (String column : QUALITY) {
        row.add(status.equals("done") ? ledger.figure(column) : "");
      }
      rows.add(row);
    }
    return rows;
  }

  private void write(List<List<String>> rows) {
    List<String> header =
        new ArrayList<>(List.of("name", "status", "folder", "reference", "template"));
    header.addAll(FIGURES);
    header.add("error");
    header.addAll(QUALITY);
    try (Outputs outputs = new Outputs(true, List.of())) {
      Tables.write(outputs.reserve(summaryFile()), header, rows);
      outputs.commit();
    }
  }

  private BatchLedger ledger(BatchPair pair) {
    return new BatchLedger(pair, out, out.resolve(LEDGERS));
  }
}
