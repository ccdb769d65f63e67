package org.diffeoj.options;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.function.Function;
import org.diffeoj.parallel.Engine;
import org.diffeoj.parallel.ThreadEngine;
import org.diffeoj.register.Monitor;

/** What a command needs from the place where it runs: ImageJ or the shell. */
public interface Host extends Monitor {
  /** Tells the user of something that makes the result doubtful. */
  void warn(String message);

  /** Keeps a line where the last line of progress would not stay in view. */
  default void record(String line) {}

  /** Gives the user one line of results. */
  void print(String line);

  /** How many threads work unless the user says otherwise. */
  default int threads() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** What runs the tasks of a large image. */
  default Engine engine(int threads) {
    return new ThreadEngine(threads);
  }

  /**
   * The image that a user means by this title or path.
   *
   * @param opener how a file is to be opened
   * @throws org.diffeoj.InputException if there is none
   */
  default ImagePlus image(String name, Function<Path, ImagePlus> opener) {
    return opener.apply(Path.of(name));
  }
}
