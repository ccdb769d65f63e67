package org.diffeoj.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** One command line, run in this JVM, and what came of it. */
public record ShellRun(int status, String out, String err) {
  /** Each argument is turned into text; a collection gives one argument per item. */
  public static ShellRun of(Object... arguments) {
    List<String> words = new ArrayList<>();
    for (Object argument : arguments) {
      Collection<?> items = argument instanceof Collection<?> many ? many : List.of(argument);
      items.forEach(item -> words.add(item.toString()));
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Shell.run(
            words.toArray(String[]::new),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8));
    return new ShellRun(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** The lines on standard error that are not progress. */
  public List<String> messages() {
    return err.lines().filter(line -> !line.matches(" *\\d+% .*")).toList();
  }
}
