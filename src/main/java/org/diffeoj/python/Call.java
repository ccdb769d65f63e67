package org.diffeoj.python;

import ij.ImagePlus;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.diffeoj.InputException;
import org.diffeoj.command.RegisterCommand;
import org.diffeoj.command.TransformCommand;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Host;
import org.diffeoj.options.Option;
import org.diffeoj.workflow.review.Reviewed;

/** One run of a command, with the arguments of a Python function. */
public final class Call {

  private final DiffeoCommand command;
  private final File folder;

  /** Setting an option may read an image, so it waits for the task. */
  private final List<Runnable> settings = new ArrayList<>();

  /**
   * @param folder Python's working directory, which may have changed since Java started
   */
  public Call(String name, String folder) {

    this.command = Commands.inShell(name);
    this.folder = new File(folder);
  }

  /** The keys of the arguments that have no flag in the shell, in their order. */
  public List<String> positionalKeys() {
    return Option.inShell(command).stream()
        .filter(option -> option.is(Hint.POSITIONAL))
        .map(Option::key)
        .toList();
  }

  public boolean has(String key) {
    return Option.find(Option.inShell(command), key) != null;
  }

  public boolean takesFiles(String key) {
    return option(key).kind() == Option.Kind.FILES;
  }

  public boolean takesImage(String key) {
    return option(key).kind() == Option.Kind.IMAGE;
  }

  /** From text, as in the shell. A list of files grows with each call. */
  public void set(String key, String text) {
    Option option = option(key);
    File file = new File(text).isAbsolute() ? new File(text) : new File(folder, text);
    boolean isPath =
        switch (option.kind()) {
          case FILE, FOLDER, FILES, IMAGE -> !text.isBlank();
          case TEXT -> key.equals("reference") && file.exists();
          case FLAG, INTEGER, NUMBER, CHOICE -> false;
        };
    settings.add(() -> option.parse(command, isPath ? file.getPath() : text));
  }

  /** From an array. */
  public void set(String key, NumpyImage image) {
    Option option = option(key);
    settings.add(() -> option.set(command, image.toImage(key.replace('_', ' '))));
  }

  /** As in the shell: from files to files. */
  public Task<DiffeoCommand> run() {
    return Task.start(
        host -> {
          prepare(host);
          for (Option option : Option.inShell(command)) {
            if (option.requiredInShell() && option.get(command) == null) {
              throw new InputException(
                  "The argument " + option.key() + " is missing. " + option.description());
            }
          }
          command.run();
          return command;
        });
  }

  /** The result is empty if the images went by blocks. */
  public Task<Optional<Registered>> register() {
    AtomicReference<Reviewed> reviewed = new AtomicReference<>();
    ((RegisterCommand) command).leaveImagesTo(reviewed::set);
    return Task.start(
        host -> {
          prepare(host);
          command.run();
          return Optional.ofNullable(reviewed.get()).map(Registered::new);
        });
  }

  /** Carries an image through a transform that is in memory. */
  public Task<NumpyImage> apply(DeformationMap transform) {
    ((TransformCommand) command).use(transform);
    Option deformed =
        Objects.requireNonNull(Option.find(Option.outputsOf(command.getClass()), "deformed"));
    return Task.start(
        host -> {
          prepare(host);
          command.run();
          if (deformed.get(command) instanceof ImagePlus image) {
            return NumpyImage.of(image);
          }
          throw new InputException(
              "A transform's apply takes an image. Use apply_points for points, and diffeoj.apply for other files.");
        });
  }

  private void prepare(Host host) {
    command.setHost(host);
    settings.forEach(Runnable::run);
  }

  private Option option(String key) {
    return Objects.requireNonNull(Option.find(Option.inFiji(command), key));
  }
}
