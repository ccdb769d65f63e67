package org.diffeoj.job;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.JsonFile;

/**
 * What a folder of results holds, and what made it. Later releases must read it, so keys may be
 * added but never changed.
 *
 * @param jobs mostly one; a measurement or a check may share the folder of a registration
 */
public record Manifest(int format, List<Entry> jobs) {
  public static final String NAME = "diffeoj.json";

  private static final int FORMAT = 1;

  /**
   * One job.
   *
   * @param inputs absolute paths, by the option that named them
   * @param results each file's size in bytes; 0 for a store
   * @param fingerprint empty unless a batch needs it, and likewise the stamp; see {@link Request}
   */
  public record Entry(
      String command,
      String version,
      Map<String, List<String>> inputs,
      Map<String, String> options,
      List<Member> members,
      List<String> warnings,
      Map<String, Long> results,
      String fingerprint,
      String stamp) {

    /** The first file that an option named. */
    public Optional<Path> input(String option) {
      return inputs.getOrDefault(option, List.of()).stream().findFirst().map(Path::of);
    }

    /** Whether each result is in the folder, at its size. */
    public boolean isIntactIn(Path folder) {
      return results.entrySet().stream()
          .allMatch(
              result ->
                  Files.exists(folder.resolve(result.getKey()))
                      && sizeOf(folder.resolve(result.getKey())) == result.getValue());
    }

    Entry stamped(String newStamp) {
      return new Entry(
          command, version, inputs, options, members, warnings, results, fingerprint, newStamp);
    }

    /** A result's name must not lead out of the folder, since it may come to be removed. */
    private boolean isSound() {
      return Stream.of(command, version, inputs, options, members, warnings, results)
              .allMatch(Objects::nonNull)
          && Stream.of(fingerprint, stamp).allMatch(Objects::nonNull)
          && results.keySet().stream().allMatch(name -> name.matches("\\w[\\w.-]*"));
    }

    private Map<String, Object> toJson() {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("command", command);
      json.put("version", version);
      json.put("inputs", inputs);
      json.put("options", options);
      json.put("warnings", warnings);
      json.put("members", members.stream().map(Member::toJson).toList());
      json.put("results", results);
      json.put("fingerprint", fingerprint);
      json.put("stamp", stamp);
      return json;
    }
  }

  public Manifest(List<Entry> jobs) {
    this(FORMAT, jobs);
  }

  /** For a folder whose manifest is missing or damaged, what its files say. */
  public static Manifest of(Path folder) {
    return stored(folder.resolve(NAME)).orElseGet(() -> new Manifest(OlderFolders.jobs(folder)));
  }

  /** The job of this command, or the latest if there are several. */
  public Optional<Entry> job(String command) {
    return jobs.stream().filter(job -> job.command.equals(command)).reduce((first, last) -> last);
  }

  public void write(Path file) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format", format);
    json.put("jobs", jobs.stream().map(Entry::toJson).toList());
    JsonFile.write(json, file);
  }

  static long sizeOf(Path result) {
    return Files.isDirectory(result) ? 0 : result.toFile().length();
  }

  private static Optional<Manifest> stored(Path file) {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try (Reader in = Files.newBufferedReader(file)) {
      Optional<Manifest> read = Optional.ofNullable(new Gson().fromJson(in, Manifest.class));
      if (read.isPresent() && read.get().format > FORMAT) {
        throw new InputException(
            "'" + file + "' is from a later DiffeoJ. Update it, or choose another folder.");
      }
      return read.filter(
          manifest ->
              manifest.jobs != null
                  && manifest.jobs.stream().allMatch(job -> job != null && job.isSound()));
    } catch (IOException | JsonParseException damaged) {
      return Optional.empty();
    }
  }
}
