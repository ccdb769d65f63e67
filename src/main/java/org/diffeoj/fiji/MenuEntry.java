package org.diffeoj.fiji;

import ij.IJ;
import ij.Macro;
import ij.plugin.PlugIn;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.diffeoj.InputException;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Failure;

/** Runs the command that its argument names, from the menu or from a macro. */
public final class MenuEntry implements PlugIn {
  /** Set to true, this system property makes a failure end the JVM with the shell's status. */
  static final String EXIT_ON_ERROR = "diffeoj.exitOnError";

  /** For ImageJ to call. */
  public MenuEntry() {}

  @Override
  public void run(String name) {
    String macroOptions = Macro.getOptions();
    try {
      if (macroOptions != null || GraphicsEnvironment.isHeadless()) {
        Display.showOutputs(
            execute(name, MacroOptions.split(macroOptions == null ? "" : macroOptions)));
      } else {
        askAndExecute(name);
      }
    } catch (CancellationException e) {
      IJ.showStatus("DiffeoJ: cancelled");
      throw stopMacro();
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      if (!Macro.MACRO_CANCELED.equals(e.getMessage())) {
        report(Failure.of(e));
      }
      throw stopMacro();
    }
  }

  /** After bad input the dialog comes back as it was, so that nothing has to be typed again. */
  private static void askAndExecute(String name) {
    CommandDialog dialog = new CommandDialog(name);
    while (true) {
      Map<String, String> answers = dialog.ask();
      try {
        DiffeoCommand done = execute(name, answers);
        MacroOptions.record(done, answers);
        Display.showOutputs(done);
        return;
      } catch (InputException e) {
        IJ.showMessage("DiffeoJ", wrap(Failure.of(e).message()));
      }
    }
  }

  /** A dialog's answers take the path that a macro's take, so a recording replays exactly. */
  private static DiffeoCommand execute(String name, Map<String, String> textByKey) {
    DiffeoCommand command = Commands.create(name);
    IJ.resetEscape();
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
    IJ.error("DiffeoJ", headless ? failure.message() : wrap(failure.message()));
  }

  private static RuntimeException stopMacro() {
    if (IJ.recording()) {
      Recorder.setCommand(null);
    }
    Macro.abort();
    return new RuntimeException(Macro.MACRO_CANCELED);
  }

  /** ImageJ's message boxes are as wide as their longest line. */
  private static String wrap(String message) {
    return message.replaceAll("(.{50,80}) (?=.{10})", "$1\n");
  }
}
