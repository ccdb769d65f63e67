package org.diffeoj.options;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileNames;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.parallel.Parallel;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;

/**
 * What all commands share: checked options, a {@link Host}, threads and cancellation.
 *
 * <p>A command that can write files declares a {@code File out}. When that is given, it writes its
 * results there; otherwise it leaves them in its {@code ItemIO.OUTPUT} fields, for Fiji to show or
 * a script to take. It never opens a window itself, so it runs headless.
 */
public abstract class DiffeoCommand implements Command {
  @Parameter(
      label = "Overwrite earlier results",
      description = "Replace earlier results at the output path. Inputs are never replaced.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.WITH_OUT))
  public boolean overwrite;

  @Parameter(
      label = "Threads",
      description = "How many threads work. The result does not depend on it.",
      min = "1",
      max = "1000",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.ADVANCED),
        @Attr(name = Hint.DEFAULT, value = "all cores; in Fiji, ImageJ's thread setting")
      })
  public @Nullable Integer threads;

  private @Nullable NotingHost host;

  protected DiffeoCommand() {}

  /** Runs somewhere other than in ImageJ. */
  public final void setHost(Host newHost) {
    host = NotingHost.of(newHost);
  }

  /**
   * Checks the options and does the work on this thread.
   *
   * @throws InputException if the inputs cannot be used
   * @throws java.util.concurrent.CancellationException if the host cancels
   */
  @Override
  public final void run() {
    host().forgetWarnings();
    List<Option> options = Option.inputsOf(getClass());
    boolean saves = options.stream().anyMatch(o -> o.isDestination() && o.get(this) != null);
    for (Option option : options) {
      option.check(this);
      if (option.get(this) instanceof ImagePlus image) {
        warnOfNotes(image);
      }
      Object value = option.get(this);
      if (option.is(Hint.WITH_OUT) && value != null && !value.equals(false) && !saves) {
        throw new InputException(
            "The option " + option.words() + " applies only with out. Leave it out.");
      }
    }
    Parallel.call(
        threads(),
        host()::cancelled,
        () -> {
          execute();
          return this;
        });
  }

  /** Does the work. The options agree with their declarations, and {@link Parallel} has threads. */
  protected abstract void execute();

  /** Takes progress, warnings and printed results; it is also the monitor to pass on. */
  public final NotingHost host() {
    if (host == null) {
      host = NotingHost.of(new ImageJHost());
    }
    return host;
  }

  protected final int threads() {
    return threads != null ? threads : host().threads();
  }

  /** By option, the files that it names or that its image came from. None may be overwritten. */
  public Map<String, List<Path>> inputFiles() {
    Map<String, List<Path>> files = new LinkedHashMap<>();
    for (Option option : Option.inputsOf(getClass())) {
      Object value = option.isDestination() ? null : option.get(this);
      if (value instanceof File file) {
        files.put(option.name(), List.of(file.toPath()));
      } else if (value instanceof File[] several) {
        files.put(option.name(), Stream.of(several).map(File::toPath).toList());
      } else if (value instanceof ImagePlus image) {
        ImageFiles.origin(image).ifPresent(path -> files.put(option.name(), List.of(path)));
      }
    }
    return files;
  }

  /** The title of a result: "cells.tif" and "deformed" give "cells deformed". */
  protected static String resultTitle(ImagePlus source, String suffix) {
    return FileNames.stem(source.getTitle()) + " " + suffix;
  }

  /** Tells the user what had to be assumed when an image was read. */
  public final void warnOfNotes(ImagePlus image) {
    ImageFiles.notes(image).ifPresent(host()::warn);
  }
}
