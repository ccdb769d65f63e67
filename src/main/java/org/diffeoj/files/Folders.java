package org.diffeoj.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.io.file.PathUtils;

/** Work on whole folders, and on files that other processes may be reading. */
public final class Folders {
  private Folders() {}

  /** Removes a file, or a folder and all in it. Links are not followed. */
  public static void remove(Path path) {
    try {
      if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
        PathUtils.delete(path);
      }
    } catch (IOException e) {
      throw FileErrors.writing(path, e);
    }
  }

  /** The file appears whole or not at all, also if two processes write it at once. */
  public static void writeAtomically(Path file, byte[] bytes) {
    Path partial =
        file.resolveSibling(".partial-" + Long.toHexString(ThreadLocalRandom.current().nextLong()));
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      Files.write(partial, bytes);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      partial.toFile().delete();
      throw FileErrors.writing(file, e);
    }
  }
}
