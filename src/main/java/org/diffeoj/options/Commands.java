package org.diffeoj.options;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.scijava.plugin.Plugin;

/** Finds commands by the word that the shell and {@code plugins.config} know them by. */
public final class Commands {
  /** "register" is {@code RegisterCommand}. They are words, so that a run loads only its own. */
  public static final List<String> IN_SHELL =
      List.of(
          "register",
          "apply",
          "measure",
          "compare",
          "check",
          "export",
          "import",
          "series",
          "sections",
          "merge",
          "atlas",
          "segment",
          "locate",
          "batch",
          "review");

  /** With those that make sense in Fiji alone. */
  public static final List<String> NAMES =
      Stream.concat(IN_SHELL.stream(), Stream.of("large", "refine", "save")).toList();

  private Commands() {}

  /** As {@link #create}, from a word that a user typed. */
  public static DiffeoCommand inShell(String name) {
    if (!IN_SHELL.contains(name)) {
      throw new InputException(
          "There is no command \""
              + name
              + "\". Choose one of "
              + String.join(", ", IN_SHELL)
              + ".");
    }
    return create(name);
  }

  /** A fresh command with all its options at their defaults. */
  public static DiffeoCommand create(String name) {
    String type = Character.toUpperCase(name.charAt(0)) + name.substring(1) + "Command";
    try {
      return Class.forName("org.diffeoj.command." + type)
          .asSubclass(DiffeoCommand.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This copy of DiffeoJ lacks " + type, e);
    }
  }

  /** The reverse of {@link #create}. */
  public static String nameOf(DiffeoCommand command) {
    return command.getClass().getSimpleName().replace("Command", "").toLowerCase(Locale.ROOT);
  }

  /** A command's menu label and description. */
  public static Plugin declaration(DiffeoCommand command) {
    return command.getClass().getAnnotation(Plugin.class);
  }
}
