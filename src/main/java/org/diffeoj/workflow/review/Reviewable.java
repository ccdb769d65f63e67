package org.diffeoj.workflow.review;

import org.diffeoj.job.Amendments;
import org.diffeoj.options.Host;

/** A command whose members can be looked at and corrected. */
public interface Reviewable extends Amendments.Amended {
  Subject subject(Project project, int member);

  /** Runs the job again, in place of its earlier results. */
  Project solve(Amendments amendments, Host host);
}
