package org.diffeoj.workflow.atlas;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.Folders;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.transform.Transform;

/**
 * The registrations that an atlas has finished, in a hidden folder, so that a job that was stopped
 * goes on from them.
 */
final class Checkpoints {
  private final Path root;
  private final Path folder;

  /** A registration's result, as far as an atlas needs it. */
  record Member(
      Transform transform, Verdict verdict, double agreement, double error, String warnings) {}

  /** Those of another job, which has other facts, are passed over. */
  Checkpoints(Path out, String facts) {
    root = out.resolve(".atlas");
    folder =
        root.resolve(UUID.nameUUIDFromBytes(facts.getBytes(StandardCharsets.UTF_8)).toString());
  }

  /** For files that may go when the job ends. */
  Path file(String name) {
    return folder.resolve(name);
  }

  /** What was kept under this name, or else what the registration gives. */
  Member get(String name, Supplier<Result> registration) {
    if (!Files.exists(transformFile(name))) {
      write(name, registration.get());
    }
    return read(name);
  }

  Member read(String name) {
    Path notes = notesFile(name);
    try {
      List<String> lines = Files.readAllLines(notes);
      return new Member(
          Transform.load(transformFile(name)),
          Verdict.valueOf(lines.get(0)),
          Double.parseDouble(lines.get(1)),
          // A job that an earlier release began has no error.
          lines.size() > 3 ? Double.parseDouble(lines.get(3)) : Double.NaN,
          lines.get(2));
    } catch (IOException e) {
      throw FileErrors.writing(notes, e);
    }
  }

  private void write(String name, Result result) {
    Path notes = notesFile(name);
    try {
      Files.createDirectories(folder);
      Files.write(
          notes,
          List.of(
              result.verdict().name(),
              Double.toString(result.agreement()),
              String.join(" ", result.warnings()),
              Double.toString(result.error())));
    } catch (IOException e) {
      throw FileErrors.writing(notes, e);
    }
    result.transform().save(transformFile(name)); // Last, since it appears whole or not at all.
  }

  private Path transformFile(String name) {
    return file(name + ".diffeoj");
  }

  private Path notesFile(String name) {
    return file(name + ".txt");
  }

  void remove() {
    try {
      Folders.delete(root);
    } catch (IOException e) {
      throw FileErrors.writing(root, e);
    }
  }
}
