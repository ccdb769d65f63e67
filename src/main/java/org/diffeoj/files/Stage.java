package org.diffeoj.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import org.apache.commons.io.FileUtils;

/**
 * The hidden folder in which new files wait, and their move into the folder above. All that they
 * replace leaves first, so the files of two runs never lie side by side.
 */
record Stage(Path path) {
  static final String PREFIX = ".diffeoj-staged";

  /** The names to put in place (+) and to remove (−). Once it is there, all new files are whole. */
  private static final String JOURNAL = ".journal";

  private static final String REPLACED = ".replaced";

  /** Completes the commit of a run that was killed in it, and begins empty. */
  void open() throws IOException {
    if (Files.exists(path.resolve(JOURNAL))) {
      replay(Files.readAllLines(path.resolve(JOURNAL)));
    }
    remove();
    Files.createDirectory(path);
  }

  /** A name that has no new file is removed. If any move fails, all are undone. */
  void commit(Collection<String> names) throws IOException {
    List<String> journal = new ArrayList<>();
    for (String name : names) {
      journal.add((exists(path.resolve(name)) ? "+" : "-") + name);
    }
    Files.move(Files.write(path.resolve(JOURNAL + "-new"), journal), path.resolve(JOURNAL));
    replay(journal);
  }

  /** It tries again, since on Ctrl-C the job may start another file while this one empties. */
  void remove() {
    for (int attempt = 0; attempt < 3 && !path.toFile().delete() && exists(path); attempt++) {
      FileUtils.deleteQuietly(path.toFile());
    }
  }

  private void replay(List<String> journal) throws IOException {
    Deque<Path[]> done = new ArrayDeque<>();
    try {
      for (String line : journal) {
        Path target = path.resolveSibling(Path.of(line.substring(1)).getFileName());
        Path name = target.getFileName();
        if (exists(target) && (line.startsWith("-") || exists(path.resolve(name)))) {
          move(target, Files.createDirectories(path.resolve(REPLACED)).resolve(name), done);
        }
      }
      for (String line : journal) {
        Path staged = path.resolve(Path.of(line.substring(1)).getFileName());
        if (exists(staged)) {
          move(staged, path.resolveSibling(staged.getFileName()), done);
        }
      }
    } catch (IOException e) {
      for (Path[] move : done) {
        Files.move(move[1], move[0], StandardCopyOption.ATOMIC_MOVE);
      }
      Files.delete(path.resolve(JOURNAL));
      throw e;
    }
    Files.delete(path.resolve(JOURNAL));
  }

  /** Whether a commit could be neither finished nor undone, so that the next run must. */
  boolean isHalfCommitted() {
    return exists(path.resolve(JOURNAL));
  }

  private static void move(Path from, Path to, Deque<Path[]> done) throws IOException {
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    done.push(new Path[] {from, to});
  }

  private static boolean exists(Path path) {
    return Files.exists(path, LinkOption.NOFOLLOW_LINKS);
  }
}
