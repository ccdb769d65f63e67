package org.diffeoj.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.diffeoj.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The right to write in one place, and the files for it, which appear together or not at all.
 *
 * <pre>{@code
 * try (Outputs outputs = new Outputs(Place.ofFolder(folder), inputs)) {
 *   Path deformed = outputs.reserve("deformed.tif", overwrite); // before the long work
 *   write(image, deformed);
 *   outputs.commit();
 * }
 * }</pre>
 *
 * <p>Closing, or the end of the JVM on Ctrl-C, removes what was not committed.
 */
public final class Outputs implements AutoCloseable {
  private final Path folder;
  private final Supplier<List<Path>> inputs;
  private final Stage stage;

  /** Each name, and whether it may replace a file. */
  private final Map<String, Boolean> reserved = new LinkedHashMap<>();

  private final Deque<Path> newFolders = new ArrayDeque<>();
  private final Thread onExit = new Thread(this::discard, "DiffeoJ clean-up");
  private @Nullable Lock lock;

  /**
   * A whole folder, or one file in it. Runs that write different files may share a folder.
   *
   * @param name empty for the whole folder
   */
  public record Place(Path folder, String name) {
    public static Place ofFolder(Path folder) {
      return new Place(folder, "");
    }

    public static Place ofFile(Path file) {
      if (file.getFileName() == null) {
        throw isFolder(file);
      }
      return new Place(
          Objects.requireNonNullElse(file.getParent(), Path.of("")), file.getFileName().toString());
    }

    /** A hidden entry of the folder that belongs to this place. */
    public Path own(String prefix) {
      String tag = Integer.toHexString(name.toLowerCase(Locale.ROOT).hashCode());
      return folder.toAbsolutePath().resolve(name.isEmpty() ? prefix : prefix + "-" + tag);
    }
  }

  /** Refuses a place in which another run is at work. */
  public Outputs(Place place, Supplier<List<Path>> inputs) {
    this(
        place,
        inputs,
        () -> {
          throw new InputException(
              "Another run is writing '"
                  + place.folder.resolve(place.name)
                  + "'. Wait for it to end, or choose another output.");
        });
  }

  /**
   * @param inputs never replaced; asked for only if a file is in the way
   * @param whileBusy is called for as long as another run has the place
   */
  public Outputs(Place place, Supplier<List<Path>> inputs, Runnable whileBusy) {
    folder = place.folder;
    this.inputs = inputs;
    stage = new Stage(place.own(Stage.PREFIX));
    try {
      Runtime.getRuntime().addShutdownHook(onExit);
    } catch (IllegalStateException shuttingDown) {
      throw new CancellationException();
    }
    try {
      while (!take(place.own(".diffeoj-lock").getFileName())) {
        whileBusy.run();
      }
    } catch (IOException e) {
      close();
      throw unwritable(folder.resolve(place.name), e);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * Checks that a file may and can be written.
   *
   * @return where to write it, under the same name
   */
  public synchronized Path reserve(String name, boolean overwrite) {
    requireOpen();
    Path staged = stage.path().resolve(name);
    if (!reserved.containsKey(name)) {
      try {
        requireReplaceable(folder.resolve(name), overwrite);
        Files.write(staged, new byte[1]); // Finds a bad name or a full disk now.
        Files.delete(staged);
      } catch (IOException e) {
        throw unwritable(folder.resolve(name), e);
      }
      reserved.put(name, overwrite);
    }
    return staged;
  }

  /**
   * Moves the files into place, in the order of their reservation. For one that was never written,
   * an earlier version is removed.
   */
  public synchronized void commit() {
    requireOpen();
    try {
      for (Map.Entry<String, Boolean> file : reserved.entrySet()) {
        requireReplaceable(folder.resolve(file.getKey()), file.getValue());
      }
      stage.commit(reserved.keySet());
    } catch (IOException e) {
      throw FileErrors.writing(folder, e);
    }
    reserved.clear();
    newFolders.clear();
  }

  /** Refuses a name in the folder that is an input, or holds one. */
  public void requireNoInput(String name) throws IOException {
    Path file = folder.resolve(name);
    for (Path input : Files.exists(file) ? inputs.get() : List.<Path>of()) {
      if (Files.exists(input)
          && (Files.isSameFile(input, file) || input.toRealPath().startsWith(file.toRealPath()))) {
        throw new InputException(
            "The output '" + file + "' is also an input. Choose another name or folder.");
      }
    }
  }

  @Override
  public void close() {
    discard();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException shuttingDown) {
      // The hook runs anyway, and finds nothing left to do.
    }
  }

  /** Where a reserved file will end up; any other path is its own destination. */
  static Path destination(Path file) {
    Path parent = file.getParent();
    return parent != null && String.valueOf(parent.getFileName()).startsWith(Stage.PREFIX)
        ? parent.resolveSibling(file.getFileName())
        : file;
  }

  private synchronized boolean take(Path lockName) throws IOException {
    createFolder(folder.toAbsolutePath());
    lock = Lock.take(folder.toRealPath().resolve(lockName)).orElse(null);
    if (lock != null) {
      stage.open();
    }
    return lock != null;
  }

  private void requireReplaceable(Path file, boolean overwrite) throws IOException {
    if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    if (Files.isDirectory(file) && !isStore(file)) {
      throw isFolder(file);
    }
    requireNoInput(file.getFileName().toString());
    if (!overwrite) {
      throw new InputException(
          "'" + file + "' already exists. Choose another output, or replace it with --overwrite.");
    }
    if (Files.exists(file) && !Files.isRegularFile(file) && !isStore(file)) {
      throw new InputException("The output '" + file + "' is not a plain file. Choose another.");
    }
  }

  private void createFolder(Path path) throws IOException {
    Path parent = path.getParent();
    if (parent != null && !Files.isDirectory(path)) {
      createFolder(parent);
      newFolders.push(Files.createDirectories(path));
    }
  }

  private void requireOpen() {
    if (lock == null) {
      throw new CancellationException();
    }
  }

  private synchronized void discard() {
    if (lock != null) {
      if (!stage.isHalfCommitted()) {
        stage.remove();
      }
      lock.release();
      lock = null;
    }
    while (!newFolders.isEmpty()) {
      newFolders.pop().toFile().delete(); // Leaves a folder that another job has written into.
    }
  }

  /** The only kind of folder that is ever replaced: an OME-Zarr image. */
  private static boolean isStore(Path path) {
    return FileNames.extension(path).equals(".zarr") && Files.exists(path.resolve(".zgroup"));
  }

  private static InputException isFolder(Path file) {
    return new InputException("The output '" + file + "' is a folder. Give the name of a file.");
  }

  private static InputException unwritable(Path file, IOException cause) {
    return new InputException(
        "Cannot write '" + file + "': " + FileErrors.reason(cause) + ". Choose another folder.",
        cause);
  }
}
