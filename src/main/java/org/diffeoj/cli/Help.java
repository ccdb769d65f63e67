package org.diffeoj.cli;

import java.util.List;
import java.util.Locale;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Option;

/** The texts of {@code --help}, made from the commands' annotations. */
public final class Help {
  private static final int WIDTH = 80;

  private Help() {}

  static String overview() {
    StringBuilder text =
        new StringBuilder("Diffeomorphic registration of 2D and 3D images.\n\nUsage:\n");
    for (String name : Commands.IN_SHELL) {
      DiffeoCommand command = Commands.inShell(name);
      text.append("  ").append(usage(name, command)).append('\n');
      text.append(wrap(Commands.declaration(command).description(), 6));
    }
    return text.append(
            """

            diffeoj COMMAND --help lists a command's options; diffeoj --version the version.
            Exit status: 0 done, 2 bad input or usage, 1 any other failure.
            JAVA_OPTS reaches Java; for more memory, set it to -Xmx16g or the like.
            """)
        .toString();
  }

  public static String of(String name) {
    DiffeoCommand command = Commands.inShell(name);
    List<Option> options = Option.inShell(command);
    List<Option> optional = options.stream().filter(o -> !o.requiredInShell()).toList();
    return "Usage: "
        + usage(name, command)
        + "\n\n"
        + wrap(Commands.declaration(command).description(), 0)
        + section("Required", options.stream().filter(Option::requiredInShell).toList(), command)
        + section(
            "Options",
            optional.stream().filter(o -> !o.is(Hint.ADVANCED) && !o.is(Hint.EXPERT)).toList(),
            command)
        + section(
            "More options", optional.stream().filter(o -> o.is(Hint.ADVANCED)).toList(), command)
        + section(
            "Expert options", optional.stream().filter(o -> o.is(Hint.EXPERT)).toList(), command);
  }

  /** An option as it is typed: "REFERENCE", "--out DIR" or "--norm h1|h2". */
  static String synopsis(Option option) {
    if (option.is(Hint.POSITIONAL)) {
      return option.key().toUpperCase(Locale.ROOT)
          + (option.kind() == Option.Kind.FILES ? "..." : "");
    }
    return "--"
        + option.words()
        + switch (option.kind()) {
          case FLAG -> "";
          case INTEGER -> " N";
          case NUMBER -> " X";
          case CHOICE -> " " + String.join("|", option.choices());
          case TEXT -> " VALUE";
          case FILE, FILES, IMAGE -> " FILE";
          case FOLDER -> " DIR";
        };
  }

  static String usage(String name, DiffeoCommand command) {
    StringBuilder usage = new StringBuilder("diffeoj ").append(name);
    for (Option option : Option.inShell(command)) {
      if (option.requiredInShell()) {
        usage.append(' ').append(synopsis(option));
      } else if (option.is(Hint.POSITIONAL)) {
        usage.append(" [").append(synopsis(option)).append(']');
      }
    }
    return usage.append(" [options]").toString();
  }

  private static String section(String heading, List<Option> options, DiffeoCommand fresh) {
    StringBuilder text = new StringBuilder(options.isEmpty() ? "" : "\n" + heading + ":\n");
    for (Option option : options) {
      String usual = option.requiredInShell() ? null : option.defaultIn(fresh);
      text.append("  ").append(synopsis(option)).append('\n');
      text.append(
          wrap(option.description() + (usual == null ? "" : " Default: " + usual + "."), 6));
    }
    return text.toString();
  }

  private static String wrap(String paragraph, int indent) {
    String line = "(.{1," + (WIDTH - indent) + "})(?: |$)";
    return paragraph.replaceAll(line, " ".repeat(indent) + "$1\n");
  }
}
