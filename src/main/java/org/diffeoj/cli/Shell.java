package org.diffeoj.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.function.IntFunction;
import org.diffeoj.command.ReviewCommand;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Failure;
import org.diffeoj.options.Version;
import org.diffeoj.parallel.Engine;
import org.diffeoj.parallel.ThreadEngine;

/** The program {@code diffeoj}. */
public final class Shell {
  private Shell() {}

  /** Ctrl-C needs no handler: it ends the JVM, which removes unfinished outputs as it goes. */
  public static void main(String[] arguments) {
    if (arguments.length == 0 || !arguments[0].equals("review")) {
      System.setProperty("java.awt.headless", "true");
    }
    System.exit(run(arguments, System.out, System.err));
  }

  /**
   * Runs one command line. Results go to {@code out}; progress, warnings and errors to {@code err}.
   *
   * @return 0 if done, 2 for bad input or usage, 1 for any other failure
   */
  public static int run(String[] arguments, PrintStream out, PrintStream err) {
    return run(arguments, out, err, ThreadEngine::new);
  }

  /** With another engine, for a number of threads. */
  public static int run(
      String[] arguments, PrintStream out, PrintStream err, IntFunction<Engine> engines) {
    try {
      if (arguments.length == 0) {
        err.print(Help.overview());
        return 2;
      }
      for (String argument : arguments) {
        // That is what an ASCII locale leaves of an accent, as under spark-submit with LC_ALL=C.
        if (argument.contains("\uFFFD")
            && !UTF_8.name().equals(System.getProperty("native.encoding"))) {
          throw new InvalidPathException(argument, "Unmappable character");
        }
      }
      dispatch(
          arguments[0],
          List.of(arguments).subList(1, arguments.length),
          out,
          new Terminal(out, err, engines));
      return 0;
    } catch (RuntimeException | OutOfMemoryError e) {
      Failure failure = Failure.of(e);
      err.println("diffeoj: " + failure.message());
      return failure.status();
    }
  }

  private static void dispatch(String name, List<String> rest, PrintStream out, Terminal terminal) {
    if (name.equals("--version")) {
      out.println("DiffeoJ " + Version.number());
    } else if (name.equals("help") || name.equals("--help") || name.equals("-h")) {
      out.print(rest.isEmpty() ? Help.overview() : Help.of(rest.get(0)));
    } else if (rest.contains("--help") || rest.contains("-h")) {
      out.print(Help.of(name));
    } else {
      DiffeoCommand command = Commands.inShell(name);
      command.setHost(terminal);
      new Arguments(name, command).read(rest);
      command.run();
      terminal.finish();
      if (name.equals("review")) {
        ShellReview.show((ReviewCommand) command, terminal);
      }
    }
  }
}
