package org.diffeoj.workflow.batch;

import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.Outputs;
import org.diffeoj.options.Host;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.workflow.pair.PairFiles;
import org.jspecify.annotations.Nullable;

/**
 * What a batch remembers of one pair, in a properties file that is only ever replaced whole. A pair
 * counts as finished once its entry says so, and that is written after all its results are in
 * place. Later releases must read these entries, so keys may be added but never changed.
 */
public final class BatchLedger implements AutoCloseable {
  /** Present once finished; see {@link BatchPair#fingerprint}. */
  private static final String FINGERPRINT = "fingerprint";

  /** Says which inputs and options {@link #FAILURE} or the figures belong to. */
  private static final String STAMP = "stamp";

  private static final String FAILURE = "failure";

  /** Present while results in the folder can only be the remains of an interrupted run. */
  private static final String BEGUN = "begun";

  private static final String SIZE_OF = "size.";
  private static final String FIGURE = "figure.";

  private final BatchPair pair;
  private final Path folder;
  private final Path file;
  private final Properties entry = new Properties();
  private final String stamp;
  private @Nullable FileChannel lock;

  BatchLedger(BatchPair pair, Path out, Path ledgers) {
    this.pair = pair;
    this.folder = out.resolve(pair.folder());
    this.file = ledgers.resolve(pair.folder() + ".properties");
    this.stamp = pair.stamp();
    load();
  }

  Path folder() {
    return folder;
  }

  /** Waits until no other process works on this pair. A killed one lets go by itself. */
  BatchLedger lock(Host host) {
    Path lockFile = file.resolveSibling(pair.folder() + ".lock");
    try {
      lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      for (boolean first = true; !tryLock(lock); first = false) {
        if (first) {
          host.warn("another process is at work on this pair; waiting for it.");
        }
        Parallel.checkCancelled();
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
      }
    } catch (IOException noLocks) {
      // Some cluster file systems have none. Shards never share a pair, so they need none.
    } catch (RuntimeException cancelled) {
      close();
      throw cancelled;
    }
    load();
    return this;
  }

  /** Whether whole results for exactly these inputs and options are in the folder. */
  boolean confirmFinished(String fingerprint) {
    if (!fingerprint.equals(entry.getProperty(FINGERPRINT)) || !isIntact()) {
      return false;
    }
    if (!status().equals("done")) {
      entry.remove(FAILURE);
      save();
    }
    return true;
  }

  /**
   * Makes room for new results. Unless they may be replaced, those of other inputs or options move
   * into a subfolder.
   *
   * @return whether the registration may replace what it finds in the folder
   */
  boolean begin(boolean overwrite, Host host) {
    if (Files.isSymbolicLink(folder)) {
      throw new InputException("'" + folder + "' is a link. Remove it, or rename the pair.");
    }
    Outputs.sweep(folder);
    if (!overwrite && entry.containsKey(FINGERPRINT)) {
      setAside(host);
    }
    boolean ours = overwrite || entry.containsKey(BEGUN) || results().isEmpty();
    entry.clear();
    if (ours) {
      entry.setProperty(BEGUN, "true");
    }
    save();
    return ours;
  }

  /** Notes that the results are in place. */
  void finish(String fingerprint, Map<String, String> figures) {
    entry.clear();
    entry.setProperty(FINGERPRINT, fingerprint);
    figures.forEach((column, text) -> entry.setProperty(FIGURE + column, text));
    for (File result : results()) {
      entry.setProperty(SIZE_OF + result.getName(), Long.toString(result.length()));
    }
    save();
  }

  /** Notes a failure, and keeps what is known of earlier results. */
  void fail(String cause) {
    entry.setProperty(FAILURE, cause);
    save();
  }

  /** "done", "failed" or "pending", for the inputs and options as they are now. */
  String status() {
    if (!stamp.equals(entry.getProperty(STAMP))) {
      return "pending";
    }
    if (entry.containsKey(FAILURE)) {
      return "failed";
    }
    return entry.containsKey(FINGERPRINT) && isIntact() ? "done" : "pending";
  }

  String failure() {
    return entry.getProperty(FAILURE, "");
  }

  String figure(String column) {
    return entry.getProperty(FIGURE + column, "");
  }

  @Override
  public void close() {
    try {
      if (lock != null) {
        lock.close();
      }
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisJvm) {
      return false;
    }
  }

  private boolean isIntact() {
    for (String key : entry.stringPropertyNames()) {
      if (key.startsWith(SIZE_OF)) {
        File result = new File(folder.toFile(), key.substring(SIZE_OF.length()));
        if (!entry.getProperty(key).equals(Long.toString(result.length()))) {
          return false;
        }
      }
    }
    return true;
  }

  private void setAside(Host host) {
    Path earlier = folder.resolve("earlier-1");
    for (int n = 2; Files.exists(earlier); n++) {
      earlier = folder.resolve("earlier-" + n);
    }
    try {
      for (File result : results()) {
        Files.move(result.toPath(), Files.createDirectories(earlier).resolve(result.getName()));
      }
    } catch (IOException e) {
      throw FileErrors.writing(earlier, e);
    }
    if (Files.exists(earlier)) {
      host.warn("its results were out of date or incomplete, and are kept in '" + earlier + "'.");
    }
  }

  private List<File> results() {
    return PairFiles.ALL.stream()
        .map(name -> folder.resolve(name).toFile())
        .filter(File::exists)
        .toList();
  }

  private void load() {
    entry.clear();
    try (Reader in = Files.newBufferedReader(file)) {
      entry.load(in);
    } catch (IOException | IllegalArgumentException absentOrGarbled) {
      entry.clear();
    }
  }

  private void save() {
    entry.setProperty(STAMP, stamp);
    try (Outputs outputs = new Outputs(true, List.of())) {
      try (Writer out = Files.newBufferedWriter(outputs.reserve(file))) {
        entry.store(out, null);
      }
      outputs.commit();
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }
}
