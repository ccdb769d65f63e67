package org.diffeoj.parallel;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Parallel loops that give the same bits on any number of threads.
 *
 * <p>A loop is cut into chunks by its length alone, and partial sums are added in chunk order.
 * Threads and cancellation belong to the innermost {@link #call}; outside one, and inside another
 * loop's body, a loop runs on the calling thread.
 */
public final class Parallel {
  /** The number of grid points that makes a chunk worth handing to another thread. */
  private static final int POINTS_PER_CHUNK = 1 << 13;

  private Parallel() {}

  /** The body of a loop over [from, to). */
  @FunctionalInterface
  public interface Range {
    void run(int from, int to);
  }

  /** The body of a reduction over [from, to). */
  @FunctionalInterface
  public interface Reduction {
    double over(int from, int to);
  }

  /**
   * Runs {@code work} on this thread, with {@code threads} threads serving its loops. They have all
   * ended when this returns.
   *
   * @throws CancellationException soon after {@code cancelled} turns true
   */
  public static <T> T call(int threads, BooleanSupplier cancelled, Supplier<T> work) {
    return ThreadPool.call(threads, cancelled, work);
  }

  /** As {@link #call}, but an enclosing call keeps its threads; without one, all cores work. */
  public static <T> T call(Supplier<T> work) {
    return ThreadPool.isActive()
        ? work.get()
        : ThreadPool.call(Runtime.getRuntime().availableProcessors(), () -> false, work);
  }

  /** Runs {@code main} with this many threads for its loops, and a serial job beside it. */
  public static void beside(int threads, Runnable main, Runnable serial) {
    IntConsumer job =
        i -> {
          if (i == 0) {
            call(threads, () -> false, returningTrue(main));
          } else {
            serial.run();
          }
        };
    call(Math.min(2, threads), () -> false, returningTrue(() -> tasks(2, job)));
  }

  private static Supplier<Boolean> returningTrue(Runnable work) {
    return () -> {
      work.run();
      return true;
    };
  }

  /** Throws {@link CancellationException} if the enclosing {@link #call} was cancelled. */
  public static void checkCancelled() {
    ThreadPool.checkCancelled();
  }

  /** Runs tasks 0 to {@code count − 1}, each as a chunk of its own. */
  public static void tasks(int count, IntConsumer task) {
    ThreadPool.run(count, task);
  }

  /** Each item as a task of its own. */
  public static <T, R> List<R> map(List<T> items, Function<T, R> task) {
    AtomicReferenceArray<R> results = new AtomicReferenceArray<>(items.size());
    tasks(items.size(), i -> results.set(i, task.apply(items.get(i))));
    return IntStream.range(0, items.size()).mapToObj(results::get).toList();
  }

  /** Loops over {@code count} grid points. */
  public static void points(int count, Range body) {
    rows(count, 1, body);
  }

  /** Loops over {@code count} items that each cost as much as {@code length} grid points. */
  public static void rows(int count, int length, Range body) {
    int chunks = chunks(count, length);
    tasks(chunks, c -> body.run(start(c, chunks, count), start(c + 1, chunks, count)));
  }

  /** Sums over {@code count} items that each cost as much as {@code length} grid points. */
  public static double sum(int count, int length, Reduction body) {
    double sum = 0;
    for (double part : parts(count, length, body)) {
      sum += part;
    }
    return sum;
  }

  /** The largest of the chunks' results, or NaN if any is. */
  public static double max(int count, int length, Reduction body) {
    double max = Double.NEGATIVE_INFINITY;
    for (double part : parts(count, length, body)) {
      max = Math.max(max, part);
    }
    return max;
  }

  private static double[] parts(int count, int length, Reduction body) {
    int chunks = chunks(count, length);
    double[] parts = new double[chunks];
    tasks(chunks, c -> parts[c] = body.over(start(c, chunks, count), start(c + 1, chunks, count)));
    return parts;
  }

  private static int chunks(int count, int length) {
    int most = Math.max(1, POINTS_PER_CHUNK / Math.max(1, length));
    return (int) (((long) count + most - 1) / most);
  }

  /** The chunks are equally long, so that two of them keep two threads equally busy. */
  private static int start(int chunk, int chunks, int count) {
    return (int) ((long) count * chunk / chunks);
  }
}
