package org.diffeoj.command;

import java.awt.GraphicsEnvironment;
import java.io.File;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Member;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Reviewed;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Opens a job to be judged, or corrects it and solves it again. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Review",
    description =
        "Shows the members of any job, and corrects them. Without a screen, it lists them.",
    visible = false,
    headless = true)
public final class ReviewCommand extends DiffeoCommand {
  @Parameter(
      label = "Folder (empty: latest)",
      description = "The output folder of a job.",
      style = "directory",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.POSITIONAL),
        @Attr(name = Hint.DEFAULT, value = "in Fiji, the latest result")
      })
  @Nullable File folder;

  @Parameter(
      label = "Corrections",
      description =
          "Members by their numbers, each with all its corrections, such as 3 flip turn=40 | 7 landmarks=12,30,15,34. The job is solved again, and its results are replaced.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  @Nullable String corrections;

  @Parameter(
      label = "Replay",
      description = "Solve the job again with the corrections that it has.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  boolean replay;

  private @Nullable Project project;

  /** Has every option at its default. */
  public ReviewCommand() {}

  /** Whether it leaves the job to a window. */
  @Internal
  public boolean onlyOpens() {
    return corrections == null && !replay;
  }

  /** The job as it is now. Empty for a pair in memory, which is {@link Reviewed}. */
  @Internal
  public Optional<Project> project() {
    return Optional.ofNullable(project);
  }

  /** Takes a job that is open already, in place of the folder's. */
  @Internal
  public void setProject(Project opened) {
    project = opened;
  }

  @Override
  protected void execute() {
    if (project == null) {
      project =
          folder == null ? Project.latest().orElse(null) : Project.open(folder.toPath(), host());
    }
    if (project == null) {
      host().print(Reviewed.latest().review().name());
      if (!onlyOpens()) {
        throw new InputException(
            "The latest result is one pair in memory. Correct it with DiffeoJ Refine.");
      }
      return;
    }
    if (!onlyOpens()) {
      if (project.command() instanceof DiffeoCommand job && threads != null) {
        job.threads = threads;
      }
      project =
          project.solve(corrections == null ? Amendments.NONE : project.parse(corrections), host());
    }
    List<Member> members = project.members();
    for (int index = 0; index < members.size() && GraphicsEnvironment.isHeadless(); index++) {
      Member member = members.get(index);
      host()
          .print(
              Stream.of(
                      index + 1,
                      member.name(),
                      member.verdict(),
                      Objects.toString(member.uncertainty(), ""),
                      member.corrections().isEmpty() ? "" : "corrected",
                      member.note())
                  .map(String::valueOf)
                  .collect(Collectors.joining("\t"))
                  .strip());
    }
  }
}
