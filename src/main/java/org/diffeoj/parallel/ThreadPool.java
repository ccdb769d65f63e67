package org.diffeoj.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads behind {@link Parallel}.
 *
 * <p>A solve issues thousands of loops that last less than the time a sleeping thread takes to
 * wake, so with a {@code ForkJoinPool} it takes 1.2 to 1.5 times as long. Here a thread spins
 * briefly, then offers its core to others, such as the compiler, and only then sleeps.
 */
final class ThreadPool {
  private static final long SPIN_NANOS = 60_000;
  private static final long AWAKE_NANOS = 10_000_000;
  private static final ThreadLocal<@Nullable ThreadPool> CURRENT = new ThreadLocal<>();

  private final Thread caller = Thread.currentThread();
  private final List<Thread> workers = new ArrayList<>();
  private final BooleanSupplier cancelled;
  private volatile @Nullable Loop loop;
  private volatile boolean stopped;

  private ThreadPool(BooleanSupplier cancelled) {
    this.cancelled = cancelled;
  }

  static <T> T call(int threads, BooleanSupplier cancelled, Supplier<T> work) {
    ThreadPool outer = CURRENT.get();
    ThreadPool pool =
        new ThreadPool(
            outer == null ? cancelled : () -> cancelled.getAsBoolean() || outer.isCancelled());
    CURRENT.set(pool);
    try {
      pool.startWorkers(threads - 1);
      return work.get();
    } finally {
      pool.shutDown();
      CURRENT.set(outer);
    }
  }

  static boolean isActive() {
    return CURRENT.get() != null;
  }

  static void checkCancelled() {
    ThreadPool pool = CURRENT.get();
    if (pool != null && pool.isCancelled()) {
      throw new CancellationException("Cancelled.");
    }
  }

  static void run(int count, IntConsumer task) {
    ThreadPool pool = CURRENT.get();
    if (pool != null && count > 1 && !pool.workers.isEmpty() && pool.loop == null) {
      pool.share(pool.new Loop(count, task));
      return;
    }
    for (int i = 0; i < count; i++) {
      checkCancelled();
      task.accept(i);
    }
  }

  private boolean isCancelled() {
    return cancelled.getAsBoolean() || caller.isInterrupted();
  }

  private void startWorkers(int count) {
    for (int i = 1; i <= count; i++) {
      int number = i;
      Thread worker = new Thread(() -> serve(number), "DiffeoJ worker " + i);
      worker.setDaemon(true);
      workers.add(worker);
      worker.start();
    }
  }

  private void share(Loop shared) {
    loop = shared;
    for (Thread worker : workers) {
      LockSupport.unpark(worker);
    }
    shared.work(0);
    long since = System.nanoTime();
    while (shared.unfinished.get() > 0) {
      pause(since);
    }
    loop = null;
    Throwable failure = shared.failure.get();
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure != null) {
      throw (RuntimeException) failure;
    }
  }

  private void serve(int number) {
    CURRENT.set(this);
    long since = System.nanoTime();
    while (!stopped) {
      if (helped(number)) {
        since = System.nanoTime();
      } else {
        pause(since);
      }
    }
  }

  /** A method of its own, so that a sleeping worker keeps no finished loop's arrays alive. */
  private boolean helped(int number) {
    Loop shared = loop;
    return shared != null && shared.work(number);
  }

  @SuppressWarnings("ThreadPriorityCheck") // Yielding only saves time; nothing relies on it.
  private static void pause(long since) {
    long waited = System.nanoTime() - since;
    if (waited < SPIN_NANOS) {
      Thread.onSpinWait();
    } else if (waited < AWAKE_NANOS) {
      Thread.yield();
    } else {
      LockSupport.park();
    }
  }

  private void shutDown() {
    stopped = true;
    boolean interrupted = false;
    for (Thread worker : workers) {
      LockSupport.unpark(worker);
      while (worker.isAlive()) {
        try {
          worker.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      caller.interrupt();
    }
  }

  /**
   * One loop. Each thread starts on its own stretch of the chunks, so that from loop to loop it
   * meets the data that its cache holds, and then takes chunks off the far ends of the others'.
   */
  private final class Loop {
    /** Longs between two threads' stretches, to keep them on separate cache lines. */
    private static final int APART = 16;

    final IntConsumer task;
    final AtomicInteger unfinished;
    final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** Each stretch's next chunk in the low half, and its end in the high half. */
    private final AtomicLongArray stretches;

    private final int threads = workers.size() + 1;

    Loop(int count, IntConsumer task) {
      this.task = task;
      unfinished = new AtomicInteger(count);
      stretches = new AtomicLongArray(APART * threads);
      for (int t = 0; t < threads; t++) {
        long from = ((long) count * t + threads - 1) / threads;
        long to = ((long) count * (t + 1) + threads - 1) / threads;
        stretches.setPlain(APART * t, to << 32 | from);
      }
    }

    /** Returns whether there was anything left to do. */
    boolean work(int thread) {
      int done = 0;
      for (int t = 0; t < threads; t++) {
        int slot = APART * ((thread + t) % threads);
        for (int chunk = claim(slot, t == 0); chunk >= 0; chunk = claim(slot, t == 0)) {
          attempt(chunk);
          done++;
        }
      }
      if (done > 0 && unfinished.addAndGet(-done) == 0 && thread > 0) {
        LockSupport.unpark(caller);
      }
      return done > 0;
    }

    /** The first or the last chunk of a stretch, or −1 if it is used up. */
    private int claim(int slot, boolean first) {
      while (true) {
        long stretch = stretches.get(slot);
        int from = (int) stretch;
        int to = (int) (stretch >>> 32);
        if (from >= to) {
          return -1;
        }
        if (stretches.compareAndSet(slot, stretch, first ? stretch + 1 : stretch - (1L << 32))) {
          return first ? from : to - 1;
        }
      }
    }

    private void attempt(int chunk) {
      try {
        if (failure.get() == null) {
          checkCancelled();
          task.accept(chunk);
        }
      } catch (RuntimeException | Error e) {
        failure.compareAndSet(null, e);
      }
    }
  }
}
