package org.diffeoj.files;

import java.nio.file.Path;
import java.util.Locale;

/** The parts of a file's name. */
public final class FileNames {
  private FileNames() {}

  /** A file name or title without its extension, of which {@code .nii.gz} is one. */
  public static String stem(String name) {
    return name.substring(0, name.length() - extension(name).length());
  }

  /** In lower case, with its dot; empty if there is none. */
  public static String extension(Path file) {
    return extension(String.valueOf(file.getFileName()));
  }

  private static String extension(String name) {
    if (name.regionMatches(true, name.length() - 7, ".nii.gz", 0, 7)) {
      return ".nii.gz";
    }
    int dot = name.lastIndexOf('.');
    String tail = dot > 0 ? name.substring(dot).toLowerCase(Locale.ROOT) : "";
    // The 5 in "section 1.5" is part of the name.
    return tail.matches("\\.[a-z][a-z0-9]{0,6}") ? tail : "";
  }
}
