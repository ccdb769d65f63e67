package org.diffeoj.job;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.files.Folders;
import org.diffeoj.options.Host;
import org.diffeoj.parallel.Engine;

/**
 * The hidden folder in which a long job keeps what it has finished, so that the same command goes
 * on from there. Nothing in it looks like a result.
 */
public final class Checkpoints {
  private final Path folder;
  private final Engine engine;
  private final Host host;
  private final long began = System.nanoTime();
  private double worked;

  /** Tasks that each give a result. */
  @FunctionalInterface
  public interface Tasks<R extends Serializable> extends Serializable {
    /** Opens what the tasks share. */
    IntFunction<R> open();
  }

  /** The results of tasks by their numbers, which later tasks can read too. */
  public record Finished<R>(String folder, Class<R> type) implements IntFunction<R>, Serializable {
    @Override
    public R apply(int number) {
      return load(result(folder, number), type);
    }
  }

  public Checkpoints(Path folder, Host host, int threads) {
    this.folder = folder;
    this.host = host;
    engine = host.engine(threads);
  }

  public Host host() {
    return host;
  }

  public Path file(String name) {
    return folder.resolve(name);
  }

  /** The same, for a file that is about to be written. */
  public Path newFile(String name) {
    try {
      return Files.createDirectories(folder).resolve(name);
    } catch (IOException e) {
      throw FileErrors.writing(folder, e);
    }
  }

  /** Runs the tasks that have no result yet. */
  public <R extends Serializable> Finished<R> run(
      String name, Tasks<R> tasks, Class<R> type, int[] numbers, long bytes, Phase phase) {
    String results = file(name).toString();
    int[] missing =
        Arrays.stream(numbers).filter(number -> !Files.exists(result(results, number))).toArray();
    double share = (phase.to() - phase.from()) / numbers.length;
    double before = worked;
    if (missing.length > 0) {
      engine.run(
          () -> {
            IntFunction<R> task = tasks.open();
            return number -> save(task.apply(number), result(results, number));
          },
          missing,
          bytes,
          done ->
              report(
                  phase.name(),
                  phase.to() - share * (missing.length - done),
                  before + share * done));
      worked += share * missing.length;
    }
    return new Finished<>(results, type);
  }

  /** What was kept under this name, or else what the task gives, which is then kept. */
  public <R extends Serializable> R once(String name, Class<R> type, Supplier<R> task) {
    if (!Files.exists(file(name))) {
      save(task.get(), file(name));
    }
    return load(file(name), type);
  }

  /**
   * A writer that takes what is finished out of the work. Its tasks are forgotten first, so that a
   * stop now loses time alone.
   */
  public Consumer<Path> moving(Path finished) {
    return target -> {
      try (Stream<Path> entries = Files.list(folder)) {
        String name =
            FileNames.stem(String.valueOf(finished.getFileName()).replace(".finished", ".partial"));
        for (Path tasks :
            entries
                .filter(entry -> String.valueOf(entry.getFileName()).startsWith(name + "-"))
                .toList()) {
          Folders.remove(tasks);
        }
        Files.move(finished, target);
      } catch (IOException e) {
        throw FileErrors.writing(target, e);
      }
    };
  }

  /** Removes all that was kept. */
  public void forget() {
    Folders.remove(folder);
  }

  /** The time left goes by what this run has done, and not by what it found done. */
  private void report(String status, double done, double ownShare) {
    double seconds = (System.nanoTime() - began) / 1e9 / ownShare * (1 - done);
    String left =
        seconds < 100
            ? Math.round(seconds) + " s"
            : seconds < 6000
                ? Math.round(seconds / 60) + " min"
                : Math.round(seconds / 3600) + " h";
    host.progress(
        Math.min(0.99, done), ownShare > 0.01 ? status + ", about " + left + " left" : status);
  }

  /** A thousand to a folder. */
  private static Path result(String results, int number) {
    return Path.of(results, Integer.toString(number / 1000), Integer.toString(number));
  }

  private static void save(Serializable result, Path file) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(result);
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
    Folders.writeAtomically(file, bytes.toByteArray());
  }

  private static <R> R load(Path file, Class<R> type) {
    try (ObjectInputStream in =
        new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      in.setObjectInputFilter(
          ObjectInputFilter.Config.createFilter("org.diffeoj.**;java.lang.*;java.util.*;!*"));
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(
          "The finished work in '"
              + file
              + "' cannot be read. On a cluster, all machines must share that folder. Otherwise delete the folder .diffeoj-work and start again.",
          e);
    }
  }
}
