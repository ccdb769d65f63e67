package org.diffeoj.python;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.diffeoj.options.Host;
import org.diffeoj.parallel.Parallel;
import org.jspecify.annotations.Nullable;

/** Work on a thread of its own, so that Python's stays free to show progress and to take Ctrl-C. */
public final class Task<T> implements Host {
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final StringBuilder printed = new StringBuilder();
  private final Thread thread;
  private volatile double fraction;
  private volatile String status = "";
  private volatile boolean cancelled;
  private volatile @Nullable T value;
  private volatile @Nullable Throwable thrown;

  private Task(Function<Host, T> work) {
    thread = new Thread(() -> value = work.apply(this), "DiffeoJ for Python");
    thread.setDaemon(true);
    thread.setContextClassLoader(Task.class.getClassLoader());
    thread.setUncaughtExceptionHandler((own, failure) -> thrown = failure);
  }

  /** For a command, which brings its own threads. */
  static <T> Task<T> start(Function<Host, T> work) {
    Task<T> task = new Task<>(work);
    task.thread.start();
    return task;
  }

  static <T> Task<T> startOnAllCores(Function<Host, T> work) {
    return start(host -> Parallel.call(host.threads(), host::cancelled, () -> work.apply(host)));
  }

  /** Whether it has ended within this time. */
  public boolean join(long milliseconds) throws InterruptedException {
    thread.join(milliseconds);
    return !thread.isAlive();
  }

  public void cancel() {
    cancelled = true;
  }

  public double fraction() {
    return fraction;
  }

  public String status() {
    return status;
  }

  public List<String> warnings() {
    return warnings;
  }

  public synchronized String printed() {
    return printed.toString();
  }

  public @Nullable Throwable thrown() {
    return thrown;
  }

  public T value() {
    return Objects.requireNonNull(value);
  }

  @Override
  public void progress(double newFraction, String newStatus) {
    fraction = newFraction;
    status = newStatus;
  }

  @Override
  public boolean cancelled() {
    return cancelled;
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  @Override
  public synchronized void print(String line) {
    printed.append(line).append('\n');
  }
}
