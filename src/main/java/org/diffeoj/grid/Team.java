package org.diffeoj.grid;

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
 * wake, which rules out an executor: here a thread spins briefly, then offers its core to others,
 * such as the compiler, and only then sleeps.
 */
final class Team {
  private static final long SPIN_NANOS = 60_000;
  private static final long AWAKE_NANOS = 10_000_000;
  private static final ThreadLocal<@Nullable Team> CURRENT = new ThreadLocal<>();

  private final Thread leader = Thread.currentThread();
  private final List<Thread> helpers = new ArrayList<>();
  private final BooleanSupplier cancelled;
  private volatile @Nullable Loop loop;
  private volatile boolean dismissed;

  private Team(BooleanSupplier cancelled) {
    this.cancelled = cancelled;
  }

  static <T> T call(int threads, BooleanSupplier cancelled, Supplier<T> work) {
    Team outer = CURRENT.get();
    Team team =
        new Team(outer == null ? cancelled : () -> cancelled.getAsBoolean() || outer.isCancelled());
    CURRENT.set(team);
    try {
      team.hire(threads - 1);
      return work.get();
    } finally {
      team.dismiss();
      CURRENT.set(outer);
    }
  }

  static boolean isActive() {
    return CURRENT.get() != null;
  }

  static void checkCancelled() {
    Team team = CURRENT.get();
    if (team != null && team.isCancelled()) {
      throw new CancellationException("Cancelled.");
    }
  }

  static void run(int count, IntConsumer task) {
    Team team = CURRENT.get();
    if (team != null && count > 1 && !team.helpers.isEmpty() && team.loop == null) {
      team.share(team.new Loop(count, task));
      return;
    }
    for (int i = 0; i < count; i++) {
      checkCancelled();
      task.accept(i);
    }
  }

  private boolean isCancelled() {
    return cancelled.getAsBoolean() || leader.isInterrupted();
  }

  private void hire(int count) {
    for (int i = 1; i <= count; i++) {
      int number = i;
      Thread helper = new Thread(() -> serve(number), "DiffeoJ worker " + i);
      helper.setDaemon(true);
      helpers.add(helper);
      helper.start();
    }
  }

  private void share(Loop shared) {
    loop = shared;
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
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
    while (!dismissed) {
      if (helped(number)) {
        since = System.nanoTime();
      } else {
        pause(since);
      }
    }
  }

  /** A method of its own, so that a sleeping helper keeps no finished loop's arrays alive. */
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

  private void dismiss() {
    dismissed = true;
    boolean interrupted = false;
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
      while (helper.isAlive()) {
        try {
          helper.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      leader.interrupt();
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

    private final int threads = helpers.size() + 1;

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
        LockSupport.unpark(leader);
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
