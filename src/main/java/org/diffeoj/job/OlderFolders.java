package org.diffeoj.job;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.diffeoj.files.Folders;

/** The jobs in a folder of the first two releases, which wrote no manifest. */
public final class OlderFolders {
  private static final String STAGE = "\\.diffeoj-partial-\\p{XDigit}+";
  private static final String WORK = "\\.diffeoj-work-[\\p{XDigit}-]{36}";
  private static final String NUMBERED = "transform-\\d+\\.diffeoj";
  private static final String PAIR =
      "(deformed|velocity|displacement|jacobian|agreement|uncertainty)\\.tif"
          + "|deformed\\.ome\\.(tif|zarr)|transform\\.diffeoj|(overview|convergence)\\.png"
          + "|report\\.json";

  /** A folder with all of the marks holds such a job. Sections pass for a series. */
  private record Kind(String command, List<String> marks, String results) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind("register", List.of("report.json", "transform.diffeoj"), PAIR),
          new Kind(
              "series",
              List.of("frames.csv", "deformed.tif"),
              "(deformed|velocity|jacobian|mean)\\.tif|frames\\.csv|" + NUMBERED),
          new Kind(
              "merge",
              List.of("summary.csv", "merged.ome.tif"),
              "merged\\.ome\\.tif|summary\\.csv|" + NUMBERED),
          new Kind(
              "atlas",
              List.of("summary.csv", "atlas.tif"),
              "(atlas|variation|labels)\\.tif|summary\\.csv|" + NUMBERED));

  private OlderFolders() {}

  static List<Manifest.Entry> jobs(Path folder) {
    List<String> names = names(folder);
    List<Manifest.Entry> jobs = new ArrayList<>();
    for (Kind kind : KINDS) {
      if (names.containsAll(kind.marks)) {
        Map<String, Long> results = new TreeMap<>();
        names.stream()
            .filter(name -> name.matches(kind.results))
            .forEach(name -> results.put(name, Manifest.sizeOf(folder.resolve(name))));
        jobs.add(entry(folder, kind.command, results));
      }
    }
    return jobs;
  }

  /** Whether such a batch was stopped while it put this pair's results in place. */
  public static boolean wasBegun(Path pairFolder) {
    return ledger(pairFolder).containsKey("begun");
  }

  /** Removes what such a batch kept for a pair, once the pair has a manifest. */
  public static void tidy(Path pairFolder) {
    if (Files.exists(ledgerOf(pairFolder))) {
      remove(pairFolder, STAGE);
      Folders.remove(ledgerOf(pairFolder));
    }
  }

  /** Removes what such a job left when it was stopped. It cannot vouch for its inputs. */
  static void tidyWork(Path folder, String command) {
    remove(folder, STAGE + "|" + (command.equals("atlas") ? "\\.atlas" : WORK));
  }

  private static void remove(Path folder, String pattern) {
    names(folder).stream()
        .filter(name -> name.matches(pattern))
        .forEach(name -> Folders.remove(folder.resolve(name)));
  }

  private static List<String> names(Path folder) {
    return Stream.of(
            Objects.requireNonNullElse(folder.toAbsolutePath().toFile().list(), new String[0]))
        .sorted()
        .toList();
  }

  private static Path ledgerOf(Path pairFolder) {
    return pairFolder.resolveSibling(".batch").resolve(pairFolder.getFileName() + ".properties");
  }

  private static Manifest.Entry entry(Path folder, String command, Map<String, Long> results) {
    Properties ledger = ledger(folder);
    for (String key : ledger.stringPropertyNames()) {
      String name = key.replaceFirst("^size\\.", "");
      if (name.matches(PAIR) && ledger.getProperty(key).matches("\\d{1,18}")) {
        results.put(name, Long.valueOf(ledger.getProperty(key)));
      }
    }
    List<Member> members =
        results.keySet().stream()
            .filter(name -> name.endsWith(".diffeoj"))
            .map(name -> Member.of(name, name, null, Double.NaN, ""))
            .toList();
    return new Manifest.Entry(
        command,
        "",
        Map.of(),
        Map.of(),
        members,
        List.of(),
        results,
        ledger.getProperty("fingerprint", ""),
        "");
  }

  private static Properties ledger(Path pairFolder) {
    Properties ledger = new Properties();
    try (Reader in = Files.newBufferedReader(ledgerOf(pairFolder))) {
      ledger.load(in);
      return ledger;
    } catch (IOException | IllegalArgumentException absentOrGarbled) {
      return new Properties();
    }
  }
}
