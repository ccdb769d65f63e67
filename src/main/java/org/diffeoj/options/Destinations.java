package org.diffeoj.options;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.diffeoj.files.Outputs;

/** Writes a command's files so that all of them appear, or none. */
public final class Destinations {
  private Destinations() {}

  /** Checks every path before the first writer starts its work. */
  public static void write(DiffeoCommand command, Map<Path, Consumer<Path>> writers) {
    try (Outputs outputs = new Outputs(command.overwrite, command.inputFiles())) {
      Map<Path, Consumer<Path>> staged = new LinkedHashMap<>();
      writers.forEach((file, writer) -> staged.put(outputs.reserve(file), writer));
      staged.forEach((file, writer) -> writer.accept(file));
      outputs.commit();
    }
  }
}
