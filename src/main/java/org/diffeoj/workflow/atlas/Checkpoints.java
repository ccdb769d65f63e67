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
  record Member(Transform transform, Verdict verdict, double agreement, String warnings) {}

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
    Path transform = file(name + ".diffeoj");
    Path notes = file(name + ".txt");
    try {
      if (!Files.exists(transform)) {
        Result result = registration.get();
        Files.createDirectories(folder);
        Files.write(
            notes,
            List.of(
                result.verdict().name(),
                Double.toString(result.agreement()),
                String.join(" ", result.warnings())));
        result.transform().save(transform); // Last, since it appears whole or not at all.
      }
      List<String> lines = Files.readAllLines(notes);
      return new Member(
          Transform.load(transform),
          Verdict.valueOf(lines.get(0)),
          Double.parseDouble(lines.get(1)),
          lines.get(2));
    } catch (IOException e) {
      throw FileErrors.writing(notes, e);
    }
  }

  void remove() {
    try {
      Folders.delete(root);
    } catch (IOException e) {
      throw FileErrors.writing(root, e);
    }
  }
}
