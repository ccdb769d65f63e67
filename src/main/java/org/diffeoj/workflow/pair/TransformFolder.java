package org.diffeoj.workflow.pair;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.diffeoj.InputException;
import org.diffeoj.files.Outputs;
import org.diffeoj.map.TransformFile;
import org.diffeoj.transform.Transform;

/**
 * A folder of numbered transforms, as the jobs of several images write it. Indices count from 0.
 */
public record TransformFolder(Path folder) {
  public Path file(int index) {
    return folder.resolve(String.format(Locale.ROOT, "transform-%04d.diffeoj", index + 1));
  }

  /** How many an earlier job left, up to the first that is missing. */
  public int earlier() {
    int count = 0;
    while (Files.exists(file(count))) {
      count++;
    }
    return count;
  }

  /** As {@link #earlier}, but there must be one. */
  public int count() {
    int count = earlier();
    if (count == 0) {
      throw new InputException(
          "The folder '"
              + folder
              + "' has no transform-0001.diffeoj. Give the folder that a series wrote, or one .diffeoj file.");
    }
    return count;
  }

  public Transform read(int index) {
    return TransformFile.read(file(index));
  }

  /** Includes those of an earlier, longer job, which are thereby refused or removed. */
  public List<Path> reserve(Outputs outputs, int count) {
    List<Path> files = new ArrayList<>();
    for (int index = 0; index < count || Files.exists(file(index)); index++) {
      files.add(outputs.reserve(file(index)));
    }
    return files;
  }
}
