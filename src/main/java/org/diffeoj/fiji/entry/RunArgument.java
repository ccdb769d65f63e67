package org.diffeoj.fiji.entry;

import java.util.LinkedList;
import java.util.Locale;
import org.diffeoj.fiji.CommandLine;
import org.scijava.Priority;
import org.scijava.console.AbstractConsoleArgument;
import org.scijava.console.ConsoleArgument;
import org.scijava.parse.ParseService;
import org.scijava.plugin.Plugin;

/** Takes {@code --run} from SciJava where it names one of our commands. */
@Plugin(type = ConsoleArgument.class, priority = Priority.HIGH)
@SuppressWarnings("NonApiType") // SciJava asks for a LinkedList.
public final class RunArgument extends AbstractConsoleArgument {
  /** For SciJava to call. */
  public RunArgument() {
    super(2, "--run");
  }

  @Override
  public boolean supports(LinkedList<String> arguments) {
    return super.supports(arguments)
        && Menu.isJavaRecent()
        && arguments.get(1).toLowerCase(Locale.ROOT).contains("diffeoj")
        && CommandLine.named(arguments.get(1)).isPresent();
  }

  @Override
  public void handle(LinkedList<String> arguments) {
    arguments.removeFirst();
    String word = CommandLine.named(arguments.removeFirst()).get();
    String inputs = getParam(arguments) == null ? "" : arguments.removeFirst();
    CommandLine.run(word, inputs, context().service(ParseService.class));
  }
}
