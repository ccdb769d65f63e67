package org.diffeoj.fiji;

import ij.IJ;
import ij.Macro;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.diffeoj.InputException;
import org.diffeoj.command.RefineCommand;
import org.diffeoj.command.RegisterCommand;
import org.diffeoj.command.ReviewCommand;
import org.diffeoj.fiji.review.ReviewWindow;
import org.diffeoj.job.Member;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Failure;
import org.diffeoj.options.ImageJHost;
import org.diffeoj.workflow.batch.Batch;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Review;
import org.diffeoj.workflow.review.Reviewable;
import org.diffeoj.workflow.review.Reviewed;

/** Runs the command that its argument names, from the menu or from a macro. */
public final class MenuEntry {
  /** Set to true, this system property makes a failure end the JVM with the shell's status. */
  static final String EXIT_ON_ERROR = "diffeoj.exitOnError";

  private MenuEntry() {}

  public static void run(String name) {
    String macroOptions = Macro.getOptions();
    if (!succeeds(
        () -> {
          if (macroOptions != null || GraphicsEnvironment.isHeadless()) {
            DiffeoCommand command =
                execute(
                    Commands.create(name),
                    MacroOptions.split(macroOptions == null ? "" : macroOptions));
            Display.showOutputs(command, true);
            if (command instanceof ReviewCommand review
                && review.onlyOpens()
                && !GraphicsEnvironment.isHeadless()) {
              openReview(review.project());
            }
          } else {
            askAndExecute(name);
          }
        })) {
      throw stopMacro();
    }
  }

  /** Shows what went wrong, if anything did. */
  static boolean succeeds(Runnable work) {
    try {
      work.run();
      return true;
    } catch (CancellationException e) {
      IJ.showStatus("DiffeoJ: cancelled");
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      if (!Macro.MACRO_CANCELED.equals(e.getMessage())) {
        report(Failure.of(e));
      }
    }
    return false;
  }

  /** After bad input the dialog comes back as it was, so that nothing has to be typed again. */
  private static void askAndExecute(String name) {
    CommandDialog dialog = new CommandDialog(name);
    while (true) {
      Map<String, String> answers = dialog.ask();
      DiffeoCommand command = Commands.create(name);
      try {
        executeByHand(command, answers);
        endInReview(command);
        return;
      } catch (Batch.PairsFailed some) {
        endInReview(command);
        throw some;
      } catch (InputException e) {
        IJ.showMessage("DiffeoJ", Failure.of(e).wrapped());
      }
    }
  }

  /** A pair in memory has had its window from the start. */
  private static void endInReview(DiffeoCommand command) {
    if (command instanceof ReviewCommand review) {
      openReview(review.project());
    } else if (command instanceof Reviewable) {
      Project.latest()
          .ifPresent(
              project -> {
                long doubtful = project.members().stream().filter(Member::isDoubtful).count();
                command
                    .host()
                    .record(
                        project.members().size()
                            + " registered, "
                            + doubtful
                            + " to check"
                            + (project.folder() == null
                                ? "."
                                : ". The results are in " + project.folder() + "."));
                IJ.showStatus("DiffeoJ: done");
                openReview(Optional.of(project));
              });
    }
  }

  private static void openReview(Optional<Project> project) {
    project.ifPresentOrElse(
        job -> ReviewWindow.open(job, new ImageJHost(), MenuEntry::executeByHand, () -> {}),
        () -> ReviewWindow.watch(Reviewed.latest(), new ImageJHost(), MenuEntry::executeByHand));
  }

  private static void executeByHand(DiffeoCommand command, Map<String, String> answers) {
    List<Review> reviews = new ArrayList<>();
    if (command instanceof RegisterCommand register) {
      register.setReviewer(
          reviewed -> {
            reviews.add(reviewed.review());
            ReviewWindow.watch(reviewed, new ImageJHost(), MenuEntry::executeByHand);
          });
    } else if (command instanceof RefineCommand) {
      reviews.add(Reviewed.latest().review());
    }
    MacroOptions.record(execute(command, answers), answers);
    if (Recorder.record && reviews.stream().anyMatch(Review::wasStopped)) {
      Recorder.recordString("// That run was stopped early. In a macro it goes on to its end.\n");
    }
    Display.showOutputs(command, reviews.isEmpty());
    reviews.forEach(answers.containsKey("out") ? ReviewWindow::close : ReviewWindow::toFront);
  }

  /** A dialog's answers take the path that a macro's take, so a recording replays exactly. */
  static DiffeoCommand execute(DiffeoCommand command, Map<String, String> textByKey) {
    try {
      MacroOptions.apply(textByKey, command);
      command.run();
    } finally {
      IJ.showProgress(1.0);
    }
    return command;
  }

  private static void report(Failure failure) {
    if (Boolean.getBoolean(EXIT_ON_ERROR)) {
      System.err.println("DiffeoJ: " + failure.message());
      System.exit(failure.status());
    }
    boolean headless = GraphicsEnvironment.isHeadless();
    IJ.error("DiffeoJ", headless ? failure.message() : failure.wrapped());
  }

  private static RuntimeException stopMacro() {
    if (Recorder.record) {
      Recorder.setCommand(null);
    }
    Macro.abort();
    return new RuntimeException(Macro.MACRO_CANCELED);
  }
}
