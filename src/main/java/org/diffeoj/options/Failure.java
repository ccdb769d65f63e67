package org.diffeoj.options;

import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.concurrent.CancellationException;
import org.diffeoj.InputException;

/**
 * Why a command stopped, in the form that a user gets.
 *
 * @param status the exit status: 2 for bad input, 1 for anything else
 * @param message one line
 */
public record Failure(int status, String message) {
  /** Explains what a command threw. */
  public static Failure of(Throwable thrown) {
    boolean badInput =
        (thrown instanceof InputException && !(thrown.getCause() instanceof OutOfMemoryError))
            || thrown instanceof InvalidPathException;
    return new Failure(badInput ? 2 : 1, explain(thrown).replaceAll("\\s*\\R\\s*", " "));
  }

  private static String explain(Throwable thrown) {
    if (thrown instanceof OutOfMemoryError) {
      return "Java ran out of memory at "
          + (Runtime.getRuntime().maxMemory() >> 20)
          + " MB. Give it more: JAVA_OPTS=-Xmx16g in a shell,"
          + " Edit > Options > Memory & Threads in Fiji.";
    }
    if (thrown instanceof InvalidPathException path) {
      return "The path \""
          + path.getInput()
          + "\" has a character that Java cannot use here. Rename it, or run under a UTF-8 locale"
          + " such as LC_ALL=C.UTF-8.";
    }
    if (thrown instanceof NoClassDefFoundError) {
      return "A part is missing ("
          + thrown.getMessage()
          + "). In plain ImageJ, install DiffeoJ_standalone.jar instead of DiffeoJ_.jar.";
    }
    if (thrown instanceof CancellationException) {
      return "Cancelled.";
    }
    boolean meantForUsers =
        thrown instanceof InputException
            || thrown instanceof UncheckedIOException
            || thrown instanceof IllegalStateException
            || thrown instanceof ArithmeticException;
    String message = thrown.getMessage();
    if (meantForUsers && message != null) {
      return message;
    }
    StackTraceElement[] trace = thrown.getStackTrace();
    return "DiffeoJ has a fault; please report it: "
        + thrown
        + (trace.length > 0 ? " in " + trace[0] : "");
  }

  /** In short lines, since a message box is as wide as its longest. */
  public String wrapped() {
    return message.replaceAll("(.{50,80}) (?=.{10})", "$1\n");
  }
}
