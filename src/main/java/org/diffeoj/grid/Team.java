package org.diffeoj.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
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
 * wake, which rules out an executor: here a thread spins briefly before it sleeps.
 */
final class Team {
  private static final long SPIN_NANOS = 60_000;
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
      Thread helper = new Thread(this::serve, "DiffeoJ worker " + i);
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
    shared.work();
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

  private void serve() {
    CURRENT.set(this);
    long since = System.nanoTime();
    while (!dismissed) {
      if (helped()) {
        since = System.nanoTime();
      } else {
        pause(since);
      }
    }
  }

  /** A method of its own, so that a sleeping helper keeps no finished loop's arrays alive. */
  private boolean helped() {
    Loop shared = loop;
    if (shared == null || shared.next.get() >= shared.count) {
      return false;
    }
    shared.work();
    return true;
  }

  private static void pause(long since) {
    if (System.nanoTime() - since < SPIN_NANOS) {
      Thread.onSpinWait();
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

  /** One loop, whose chunks go to whichever thread asks next. */
  private final class Loop {
    final int count;
    final IntConsumer task;
    final AtomicInteger next = new AtomicInteger();
    final AtomicInteger unfinished;
    final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    Loop(int count, IntConsumer task) {
      this.count = count;
      this.task = task;
      this.unfinished = new AtomicInteger(count);
    }

    void work() {
      int done = 0;
      for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
        try {
          if (failure.get() == null) {
            checkCancelled();
            task.accept(i);
          }
        } catch (RuntimeException | Error e) {
          failure.compareAndSet(null, e);
        }
        done++;
      }
      if (unfinished.addAndGet(-done) == 0 && !leader.equals(Thread.currentThread())) {
        LockSupport.unpark(leader);
      }
    }
  }
}
