package org.diffeoj.options;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
      persist = false)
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

  private @Nullable Host host;

  protected DiffeoCommand() {}

  /** Runs somewhere other than in ImageJ. */
  public final void setHost(Host newHost) {
    host = newHost;
  }

  /**
   * Checks the options and does the work on this thread.
   *
   * @throws InputException if the inputs cannot be used
   * @throws java.util.concurrent.CancellationException if the host cancels
   */
  @Override
  public final void run() {
    for (Option option : Option.inputsOf(getClass())) {
      option.check(this);
      if (option.get(this) instanceof ImagePlus image) {
        warnOfNotes(image);
      }
      if (overwrite && option.isDestination() && option.get(this) == null) {
        throw new InputException("The option overwrite applies only with out. Leave it out.");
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
  public final Host host() {
    if (host == null) {
      host = new ImageJHost();
    }
    return host;
  }

  protected final int threads() {
    return threads != null ? threads : host().threads();
  }

  /** The files that the options name or that their images came from. None may be overwritten. */
  public final List<Path> inputFiles() {
    List<Path> files = new ArrayList<>();
    for (Option option : Option.inputsOf(getClass())) {
      Object value = option.isDestination() ? null : option.get(this);
      if (value instanceof File file) {
        files.add(file.toPath());
      } else if (value instanceof File[] several) {
        for (File file : several) {
          files.add(file.toPath());
        }
      } else if (value instanceof ImagePlus image) {
        ImageFiles.origin(image).ifPresent(files::add);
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
