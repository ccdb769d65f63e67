package org.diffeoj.workflow.pair;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.job.Job;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;

/**
 * A folder of numbered transforms, as the jobs of several images write it. Indices count from 0.
 */
public record TransformFolder(Path folder) {
  /** The table of a series or of sections. */
  public static final String FRAMES = "frames.csv";

  public static String name(int index) {
    return String.format(Locale.ROOT, "transform-%04d.diffeoj", index + 1);
  }

  /** Where a job is to write so many. */
  public static List<Path> reserve(Job job, int count) {
    return IntStream.range(0, count).mapToObj(index -> job.reserve(name(index))).toList();
  }

  public Path file(int index) {
    return folder.resolve(name(index));
  }

  /** How many there are, up to the first that is missing. There must be one. */
  public int count() {
    int count = 0;
    while (Files.exists(file(count))) {
      count++;
    }
    if (count == 0) {
      throw new InputException(
          "The folder '"
              + folder
              + "' has no transform-0001.diffeoj. Give the folder that a series wrote, or one .diffeoj file.");
    }
    return count;
  }

  public DeformationMap read(int index) {
    return TransformFile.read(file(index));
  }
}
