package org.diffeoj.fiji;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.diffeoj.InputException;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.scijava.parse.Item;
import org.scijava.parse.ParseService;

/** Runs what {@code fiji --run} names. SciJava's own way answers bad input with a stack trace. */
public final class CommandLine {
  private CommandLine() {}

  /** The word of the command with this label or class name. */
  public static Optional<String> named(String name) {
    return Commands.NAMES.stream()
        .filter(
            word -> {
              DiffeoCommand command = Commands.create(word);
              return name.equals(command.getClass().getName())
                  || name.replace('_', ' ').equals(Commands.declaration(command).label());
            })
        .findFirst();
  }

  /** The inputs are as a script gives them: {@code reference="a.tif",maxIterations=3}. */
  public static void run(String word, String inputs, ParseService parser) {
    MenuEntry.succeeds(
        () ->
            Display.showOutputs(
                MenuEntry.execute(Commands.create(word), options(inputs, parser)), true));
  }

  private static Map<String, String> options(String inputs, ParseService parser) {
    Map<String, String> options = new LinkedHashMap<>();
    try {
      for (Item item : inputs.isBlank() ? List.<Item>of() : parser.parse(inputs, false)) {
        options.put(
            String.valueOf(item.name()),
            item.value() instanceof List<?> several
                ? several.stream().map(String::valueOf).collect(Collectors.joining("|"))
                : String.valueOf(item.value()));
      }
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "The inputs cannot be read: "
              + e.getMessage()
              + ". Write them as reference=\"a.tif\",template=\"b.tif\".",
          e);
    }
    return options;
  }
}
