package org.diffeoj.files;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The system's lock on a file. It ends with its process, so a killed run blocks nobody. */
final class Lock {
  /**
   * Closing any channel to a file drops all of a process's locks on it, so none is opened twice.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private Lock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Empty if another has it. The path must be a real one. */
  static Optional<Lock> take(Path file) throws IOException {
    if (!HELD.add(file)) {
      return Optional.empty();
    }
    Optional<Lock> lock = Optional.empty();
    try {
      lock = takeFromOtherProcesses(file);
      return lock;
    } finally {
      if (lock.isEmpty()) {
        HELD.remove(file);
      }
    }
  }

  void release() {
    file.toFile().delete();
    try {
      channel.close();
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    } finally {
      HELD.remove(file);
    }
  }

  private static Optional<Lock> takeFromOtherProcesses(Path file) throws IOException {
    while (true) {
      Object before = identity(file);
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!isFree(channel)) {
        channel.close();
        return Optional.empty();
      }
      // Its last holder may have removed the file in between, and a third run made a new one.
      if (before != Absent.FILE && before.equals(identity(file))) {
        return Optional.of(new Lock(file, channel));
      }
      channel.close();
    }
  }

  private static boolean isFree(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException noLocks) {
      return true; // Some cluster file systems have none.
    }
  }

  private static Object identity(Path file) throws IOException {
    try {
      return Objects.requireNonNullElse(
          Files.readAttributes(file, BasicFileAttributes.class).fileKey(), file);
    } catch (NoSuchFileException e) {
      return Absent.FILE;
    }
  }

  private enum Absent {
    FILE
  }
}
