package org.diffeoj.workflow.batch;

import java.util.List;
import java.util.Map;
import org.diffeoj.job.Job;
import org.diffeoj.options.Host;
import org.diffeoj.options.Option;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Subject;

/**
 * What a batch needs of the command that registers one pair. A row of the table is that command's
 * options, typed as text.
 */
public interface PairCommands {
  /** The options that a pair may have. */
  List<Option> options();

  /** The batch's own options that have a value and bear on the results, as text. */
  Map<String, String> common();

  /**
   * The batch's options and a row's together, with their defaults, as far as they bear on the
   * result.
   *
   * @throws org.diffeoj.InputException if they are wrong
   */
  Map<String, Object> resolved(Map<String, String> row);

  /** Reads the headers of a pair's images, and writes nothing yet. */
  Opened open(BatchPair pair, Host host);

  /** A pair that lacks only a destination. */
  interface Opened {
    /** Those of the reference. */
    double pixels();

    Subject subject(Project project);

    /** The memory that it will take. */
    long bytes();

    /** Reads the pixels, unless it goes by blocks, and commits the job. */
    void register(Job job, int threads);
  }
}
