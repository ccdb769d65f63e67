package org.diffeoj.options;

import ij.ImagePlus;
import java.io.File;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.diffeoj.InputException;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.Unread;
import org.diffeoj.text.Names;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;

/**
 * One {@code @Parameter} of a command.
 *
 * <p>It is read by plain reflection, because a SciJava context takes longer to start than a small
 * registration takes to run. A field that is null was not given.
 */
public final class Option {
  /** What an input holds. */
  public enum Kind {
    /** {@code boolean} */
    FLAG,
    /** {@code int} or {@code Integer} */
    INTEGER,
    /** {@code double} or {@code Double} */
    NUMBER,
    /** {@code String} with {@code choices} */
    CHOICE,
    /** {@code String} */
    TEXT,
    /** {@code File} */
    FILE,
    /** {@code File} with the style "directory" */
    FOLDER,
    /** {@code File[]}, which grows each time the option is given */
    FILES,
    /** {@code ImagePlus} */
    IMAGE
  }

  private final Field field;
  private final Parameter parameter;

  private Option(Field field, Parameter parameter) {
    this.field = field;
    this.parameter = parameter;
    field.setAccessible(true);
  }

  /**
   * A command's inputs in the order of declaration. Those that it inherits come last, but an
   * inherited positional argument comes first.
   */
  public static List<Option> inputsOf(Class<? extends DiffeoCommand> command) {
    return declared(command, ItemIO.INPUT);
  }

  /** The inputs in the order for users: where the results go comes last. */
  public static List<Option> inFiji(DiffeoCommand command) {
    List<Option> first = new ArrayList<>();
    List<Option> last = new ArrayList<>();
    for (Option option : inputsOf(command.getClass())) {
      (option.isDestination() || option.name().equals("overwrite") ? last : first).add(option);
    }
    first.addAll(last);
    return first;
  }

  /** As {@link #inFiji}, without those that need ImageJ's windows. */
  public static List<Option> inShell(DiffeoCommand command) {
    List<Option> options = inFiji(command);
    options.removeIf(option -> option.is(Hint.FIJI_ONLY));
    return options;
  }

  /** A command's outputs in the order of declaration. */
  public static List<Option> outputsOf(Class<? extends DiffeoCommand> command) {
    return declared(command, ItemIO.OUTPUT);
  }

  /** The option that is spelled so, in any letter case, with hyphens, underscores or neither. */
  public static @Nullable Option find(List<Option> options, String spelling) {
    String letters = spelling.replace("-", "").replace("_", "");
    for (Option option : options) {
      if (option.name().equalsIgnoreCase(letters)) {
        return option;
      }
    }
    return null;
  }

  private static List<Option> declared(Class<?> command, ItemIO direction) {
    List<Option> options = new ArrayList<>();
    for (Class<?> type = command; type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        Parameter parameter = field.getAnnotation(Parameter.class);
        if (parameter != null && parameter.type() == direction) {
          Option option = new Option(field, parameter);
          options.add(type != command && option.is(Hint.POSITIONAL) ? 0 : options.size(), option);
        }
      }
    }
    return options;
  }

  /** The name in scripts and reports: {@code maxIterations}. */
  public String name() {
    return field.getName();
  }

  /** The name in messages and, after two hyphens, in the shell: {@code max-iterations}. */
  public String words() {
    return Names.hyphenated(name());
  }

  /** The name in macros: {@code max_iterations}. */
  public String key() {
    return words().replace('-', '_');
  }

  /** The name in dialogs, or the title of an output table. */
  public String label() {
    return parameter.label();
  }

  public String description() {
    return parameter.description();
  }

  public List<String> choices() {
    return List.of(parameter.choices());
  }

  public boolean required() {
    return parameter.required() && !field.getType().isPrimitive();
  }

  public boolean requiredInShell() {
    return required()
        || (is(Hint.POSITIONAL) && !is(Hint.SHELL_OPTIONAL))
        || is(Hint.SHELL_REQUIRED);
  }

  /** Whether it carries this {@link Hint}. */
  public boolean is(String hint) {
    return hint(hint) != null;
  }

  /** What happens when the option is left out of a fresh command, or null if nothing does. */
  public @Nullable String defaultIn(DiffeoCommand fresh) {
    Object value = get(fresh);
    return value == null || kind() == Kind.FLAG ? hint(Hint.DEFAULT) : Values.text(value);
  }

  private @Nullable String hint(String name) {
    for (Attr attr : parameter.attrs()) {
      if (attr.name().equals(name)) {
        return attr.value();
      }
    }
    return null;
  }

  public Kind kind() {
    Class<?> type = field.getType();
    if (type == boolean.class) {
      return Kind.FLAG;
    } else if (type == int.class || type == Integer.class) {
      return Kind.INTEGER;
    } else if (type == double.class || type == Double.class) {
      return Kind.NUMBER;
    } else if (type == String.class) {
      return choices().isEmpty() ? Kind.TEXT : Kind.CHOICE;
    } else if (type == File.class) {
      return parameter.style().contains("directory") ? Kind.FOLDER : Kind.FILE;
    } else if (type == File[].class) {
      return Kind.FILES;
    } else if (type == ImagePlus.class) {
      return Kind.IMAGE;
    }
    throw new IllegalStateException("An option cannot have the type of " + field);
  }

  /** Whether it names a file or folder to write. */
  public boolean isDestination() {
    return name().equals("out");
  }

  public @Nullable Object get(DiffeoCommand command) {
    try {
      return field.get(command);
    } catch (IllegalAccessException e) {
      throw new LinkageError(field.toString(), e);
    }
  }

  public void set(DiffeoCommand command, @Nullable Object value) {
    try {
      field.set(command, value);
    } catch (IllegalAccessException e) {
      throw new LinkageError(field.toString(), e);
    }
  }

  /**
   * Sets the option from what a user typed. An image comes from the command's host.
   *
   * @throws InputException if the option cannot take this value
   */
  public void parse(DiffeoCommand command, String text) {
    set(
        command,
        switch (kind()) {
          case FLAG -> Values.flag(words(), text);
          case INTEGER -> Values.integer(words(), text);
          case NUMBER -> is(Hint.FILL) ? Values.fill(words(), text) : Values.number(words(), text);
          case CHOICE -> text.strip().toLowerCase(Locale.ROOT);
          case TEXT -> text;
          case FILE, FOLDER -> Values.file(words(), text);
          case FILES -> Values.append((File[]) get(command), Values.file(words(), text));
          case IMAGE ->
              command.host().image(text, is(Hint.BY_CHUNK) ? Unread::new : ImageFiles::open);
        });
    check(command);
  }

  /** Holds the option's value against its declaration. */
  void check(DiffeoCommand command) {
    Object value = get(command);
    if (value == null && required()) {
      throw new InputException("The option " + words() + " is required. " + description());
    }
    if (value != null && kind() == Kind.CHOICE && !choices().contains(value)) {
      throw Values.refusal(words(), "one of " + String.join(", ", choices()), value);
    }
    if (value instanceof Number number) {
      String min = parameter.min();
      String max = parameter.max();
      if (!min.isEmpty() && !(number.doubleValue() >= Double.parseDouble(min))) {
        throw Values.refusal(words(), "at least " + min, value);
      }
      if (!max.isEmpty() && !(number.doubleValue() <= Double.parseDouble(max))) {
        throw Values.refusal(words(), "at most " + max, value);
      }
    }
  }
}
