package org.diffeoj.workflow.batch;

import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.diffeoj.parallel.Parallel;

/** Shares threads and memory among the pairs that run side by side. */
final class Lanes {
  /** A larger pair keeps all threads busy by itself, and runs alone. */
  private static final long SMALL_BYTES = 512 << 20;

  private final int threads;
  private final int pairs;
  private final int count;
  private final long room;
  private final Semaphore free;

  Lanes(int threads, int pairs) {
    this.threads = threads;
    this.pairs = pairs;
    count = Math.max(1, Math.min(threads, pairs / 2));
    room = Math.min(SMALL_BYTES, Runtime.getRuntime().maxMemory() / 2 / count);
    free = new Semaphore(count, true);
  }

  int pairs() {
    return pairs;
  }

  /** Begins the pairs in their order. */
  void forEach(IntConsumer pair) {
    AtomicInteger next = new AtomicInteger();
    Parallel.call(
        count,
        () -> false,
        () -> {
          Parallel.tasks(
              count,
              lane -> {
                for (int index = next.getAndIncrement();
                    index < pairs;
                    index = next.getAndIncrement()) {
                  Parallel.checkCancelled();
                  pair.accept(index);
                }
              });
          return next;
        });
  }

  /** Waits for room, and gives the work its number of threads. */
  void run(long bytes, IntConsumer work) {
    int lanes = bytes > SMALL_BYTES ? count : (int) Math.min(count, bytes / room + 1);
    free.acquireUninterruptibly(lanes);
    try {
      work.accept(threads * lanes / count);
    } finally {
      free.release(lanes);
    }
  }
}
