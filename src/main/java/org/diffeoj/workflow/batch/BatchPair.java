package org.diffeoj.workflow.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.diffeoj.InputException;
import org.diffeoj.job.Request;

/**
 * One pair of a batch.
 *
 * @param name as the user gave it
 * @param folder the name of its folder of results
 * @param files its images and tables, by the names of the register command's options
 * @param options those that its row sets, as typed
 */
public record BatchPair(
    PairCommands commands,
    String name,
    String folder,
    Map<String, Path> files,
    Map<String, String> options) {

  /** With the options as they are resolved. */
  Request request() {
    for (String needed : List.of("reference", "template")) {
      if (!files.containsKey(needed)) {
        throw new InputException("The row names no " + needed + ". Fill it in, or remove the row.");
      }
    }
    Map<String, String> resolved = new TreeMap<>();
    commands.resolved(options).forEach((option, value) -> resolved.put(option, value.toString()));
    return with(resolved);
  }

  /** With the options as they were typed, which may be wrong. */
  Request asTyped() {
    Map<String, String> typed = new TreeMap<>(commands.common());
    typed.putAll(options);
    return with(typed);
  }

  static Path normal(Path path) {
    return path.toAbsolutePath().normalize();
  }

  private Request with(Map<String, String> texts) {
    Map<String, List<Path>> inputs = new TreeMap<>();
    files.forEach((option, path) -> inputs.put(option, List.of(path)));
    return new Request("register", inputs, texts);
  }
}
