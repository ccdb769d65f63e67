package org.diffeoj.workflow.atlas;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.workflow.pair.Group;

/** A registration's result, but for its transform. */
record Match(Verdict verdict, double agreement, double error, String warnings)
    implements Serializable {
  /**
   * From its checkpoint if there is one. It is noted in the group's table, and its transform is
   * saved in {@link #file}.
   */
  static Optional<Match> of(
      Group group, int index, Checkpoints work, String prefix, IntFunction<Result> registration) {
    Parallel.checkCancelled();
    Supplier<Match> task =
        () -> {
          Result result = registration.apply(index);
          result.transform().save(file(work, prefix, index));
          return new Match(
              result.verdict(),
              result.agreement(),
              result.error(),
              String.join(" ", result.warnings()));
        };
    Optional<Match> match =
        group.attempt(index, () -> work.once(prefix + "-" + index, Match.class, task));
    match.ifPresent(m -> group.note(index, m.verdict, m.agreement, m.error, m.warnings));
    return match.filter(m -> m.verdict != Verdict.FAILED);
  }

  static Path file(Checkpoints work, String prefix, int index) {
    return work.file(prefix + "-" + index + ".diffeoj");
  }
}
