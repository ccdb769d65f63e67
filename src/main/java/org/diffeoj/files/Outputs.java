package org.diffeoj.files;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.apache.commons.io.FileUtils;
import org.diffeoj.InputException;

/**
 * The files of one job, which appear whole or not at all.
 *
 * <pre>{@code
 * try (Outputs outputs = new Outputs(overwrite, inputs)) {
 *   Path deformed = outputs.reserve(folder.resolve("deformed.tif")); // before the long work
 *   write(image, deformed);
 *   outputs.commit();
 * }
 * }</pre>
 *
 * <p>Until the commit, the files lie in a hidden folder beside their destination. Closing, or the
 * end of the JVM on Ctrl-C, removes it.
 */
public final class Outputs implements AutoCloseable {
  private static final String STAGE = ".diffeoj-partial-";

  private final boolean overwrite;
  private final List<Path> inputs;
  private final Map<Path, Path> stageOfFolder = new HashMap<>();
  private final Map<Path, Path> stagedOfTarget = new LinkedHashMap<>();
  private final Deque<Path> newFolders = new ArrayDeque<>();
  private final Thread onExit = new Thread(this::discard, "DiffeoJ clean-up");
  private boolean discarded;

  /**
   * @param overwrite whether earlier results may be replaced
   * @param inputs the job's input files and folders of slices, which are never replaced
   */
  public Outputs(boolean overwrite, Collection<Path> inputs) {
    this.overwrite = overwrite;
    this.inputs = List.copyOf(inputs);
    try {
      Runtime.getRuntime().addShutdownHook(onExit);
    } catch (IllegalStateException shuttingDown) {
      throw new CancellationException();
    }
  }

  /**
   * Checks that a file may and can be written, and creates its folder.
   *
   * @return where to write it; the file name is the same
   */
  public synchronized Path reserve(Path file) {
    requireOpen();
    Path target = file.toAbsolutePath();
    Path folder = target.getParent();
    if (folder == null || (Files.isDirectory(target) && !isStore(target))) {
      throw new InputException("The output '" + file + "' is a folder. Give the name of a file.");
    }
    try {
      if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
        requireReplaceable(file, folder);
      }
      Path staged = stage(folder).resolve(target.getFileName());
      Files.write(staged, new byte[1]); // Finds a bad name or a full disk now.
      Files.delete(staged);
      stagedOfTarget.put(target, staged);
      return staged;
    } catch (IOException e) {
      throw new InputException(
          "Cannot write '" + file + "': " + FileErrors.reason(e) + ". Choose another folder.", e);
    }
  }

  /**
   * Moves the files into place, in the order of their reservation. For one that was never written,
   * an earlier version is removed, so that the results of two runs do not mix.
   */
  public synchronized void commit() {
    requireOpen();
    for (Map.Entry<Path, Path> file : stagedOfTarget.entrySet()) {
      try {
        if (overwrite && isStore(file.getKey())) {
          // Out of the way at once, and removed with the stage.
          Files.move(
              file.getKey(), file.getValue().resolveSibling(".old-" + file.getKey().getFileName()));
        }
        if (Files.exists(file.getValue())) {
          Files.move(file.getValue(), file.getKey(), StandardCopyOption.ATOMIC_MOVE);
        } else if (overwrite) {
          Files.deleteIfExists(file.getKey());
        }
      } catch (IOException e) {
        throw FileErrors.writing(file.getKey(), e);
      }
    }
    stagedOfTarget.clear();
    newFolders.clear();
  }

  /** Removes whatever was not committed. */
  @Override
  public void close() {
    discard();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException shuttingDown) {
      // The hook runs anyway, and finds nothing left to do.
    }
  }

  /** Removes what killed jobs left in a folder. No other job may be writing there. */
  public static void sweep(Path folder) {
    for (File entry : entries(folder.toFile())) {
      if (entry.getName().startsWith(STAGE) && !Files.isSymbolicLink(entry.toPath())) {
        remove(entry);
      }
    }
  }

  /** Where a reserved file will end up; any other path is its own destination. */
  static Path destination(Path file) {
    Path stage = file.getParent();
    return stage != null && String.valueOf(stage.getFileName()).startsWith(STAGE)
        ? stage.resolveSibling(file.getFileName())
        : file;
  }

  private void requireReplaceable(Path file, Path folder) throws IOException {
    for (Path input : inputs) {
      if (Files.exists(input)
          && Files.exists(file)
          && (Files.isSameFile(input, Files.isDirectory(input) ? folder : file)
              || input.toRealPath().startsWith(file.toRealPath()))) {
        throw new InputException(
            "The output '" + file + "' is also an input. Choose another name or folder.");
      }
    }
    if (!overwrite) {
      throw new InputException(
          "'" + file + "' already exists. Choose another output, or replace it with --overwrite.");
    }
    if (Files.exists(file) && !Files.isRegularFile(file) && !isStore(file)) {
      throw new InputException("The output '" + file + "' is not a plain file. Choose another.");
    }
  }

  private Path stage(Path folder) throws IOException {
    Path stage = stageOfFolder.get(folder);
    if (stage == null) {
      createFolder(folder);
      // Files.createTempDirectory would start SecureRandom, which a short run notices.
      for (long n = System.nanoTime(); stage == null; n++) {
        try {
          stage = Files.createDirectory(folder.resolve(STAGE + Long.toHexString(n)));
        } catch (FileAlreadyExistsException taken) {
          // Try the next name.
        }
      }
      stageOfFolder.put(folder, stage);
    }
    return stage;
  }

  private void createFolder(Path folder) throws IOException {
    Path parent = folder.getParent();
    if (parent != null && !Files.isDirectory(folder)) {
      createFolder(parent);
      newFolders.push(Files.createDirectories(folder));
    }
  }

  private void requireOpen() {
    if (discarded) {
      throw new CancellationException();
    }
  }

  private synchronized void discard() {
    discarded = true;
    for (Path stage : stageOfFolder.values()) {
      remove(stage.toFile());
    }
    while (!newFolders.isEmpty()) {
      newFolders.pop().toFile().delete(); // Leaves a folder that another job has written into.
    }
  }

  /** Tries again, since on Ctrl-C the job may start another file while this one empties. */
  private static void remove(File stage) {
    for (int attempt = 0; attempt < 3 && !stage.delete() && stage.exists(); attempt++) {
      FileUtils.deleteQuietly(stage);
    }
  }

  private static File[] entries(File folder) {
    File[] entries = folder.listFiles();
    return entries == null ? new File[0] : entries;
  }

  /** The only kind of folder that is ever replaced: an OME-Zarr image. */
  private static boolean isStore(Path path) {
    return FileNames.extension(path).equals(".zarr") && Files.exists(path.resolve(".zgroup"));
  }
}
