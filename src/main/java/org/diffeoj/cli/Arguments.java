package org.diffeoj.cli;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.diffeoj.InputException;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Option;

/**
 * Sets a command's options from a command line.
 *
 * <p>picocli is not used: {@link Option} already converts and checks the values, and for the little
 * that is left it would load some 450 classes in a run that should take under a second.
 */
final class Arguments {
  private final String name;
  private final DiffeoCommand command;
  private final List<Option> flags = new ArrayList<>();
  private final Deque<Option> positionals = new ArrayDeque<>();
  private final Map<Option, List<String>> given = new LinkedHashMap<>();

  Arguments(String name, DiffeoCommand command) {
    this.name = name;
    this.command = command;
    for (Option option : Option.inShell(command)) {
      (option.is(Hint.POSITIONAL) ? positionals : flags).add(option);
    }
  }

  void read(List<String> arguments) {
    Deque<String> rest = new ArrayDeque<>(arguments);
    boolean flagsEnded = false;
    while (!rest.isEmpty()) {
      String word = rest.remove();
      if (flagsEnded || !word.startsWith("-")) {
        readPositional(word);
      } else if (word.equals("--")) {
        flagsEnded = true;
      } else {
        readFlag(word, rest);
      }
    }
    requireAll();
    // Images come last, so that a mistyped number is found before gigabytes have been read.
    parse(false);
    parse(true);
  }

  private void readPositional(String word) {
    if (positionals.isEmpty()) {
      throw misuse("The argument \"" + word + "\" is one too many.");
    }
    // A list of files takes all the arguments that are left.
    Option option =
        positionals.element().kind() == Option.Kind.FILES
            ? positionals.element()
            : positionals.remove();
    given.computeIfAbsent(option, key -> new ArrayList<>()).add(word);
  }

  private void readFlag(String word, Deque<String> rest) {
    int equals = word.indexOf('=');
    String flag = equals < 0 ? word : word.substring(0, equals);
    Option option = flag.startsWith("--") ? Option.find(flags, flag) : null;
    if (option == null) {
      throw misuse("There is no option " + flag + ".");
    }
    if (!given.containsKey(option)) {
      given.put(option, new ArrayList<>());
    } else if (option.kind() != Option.Kind.FILES) {
      throw misuse("The option " + flag + " is given twice.");
    }
    List<String> values = given.get(option);
    if (equals >= 0) {
      values.add(word.substring(equals + 1));
    } else if (option.kind() == Option.Kind.FLAG) {
      values.add("true");
    } else if (rest.isEmpty() || rest.element().startsWith("--")) {
      throw misuse("The option " + flag + " needs a value.");
    } else {
      values.add(rest.remove());
    }
  }

  private void requireAll() {
    if (!positionals.isEmpty()
        && positionals.element().requiredInShell()
        && !given.containsKey(positionals.element())) {
      throw misuse("The argument " + Help.synopsis(positionals.element()) + " is missing.");
    }
    for (Option option : flags) {
      if (option.requiredInShell() && !given.containsKey(option)) {
        throw misuse("The option " + Help.synopsis(option) + " is missing.");
      }
    }
  }

  private void parse(boolean images) {
    for (Map.Entry<Option, List<String>> entry : given.entrySet()) {
      if ((entry.getKey().kind() == Option.Kind.IMAGE) == images) {
        for (String text : entry.getValue()) {
          entry.getKey().parse(command, text);
        }
      }
    }
  }

  private InputException misuse(String problem) {
    return new InputException(problem + " See diffeoj " + name + " --help.");
  }
}
