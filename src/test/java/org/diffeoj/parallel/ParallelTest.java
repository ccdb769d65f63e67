package org.diffeoj.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.TestFields;
import org.junit.jupiter.api.Test;

class ParallelTest {
  @Property(seed = "1")
  void sumsToTheSameBitsOnAnyNumberOfThreads(
      @ForAll @IntRange(min = 1, max = 700) int rows,
      @ForAll @IntRange(min = 2, max = 5) int threads) {
    float[] x = TestFields.noise(Grid.of(101, rows), rows);

    double shared = Parallel.call(threads, () -> false, () -> Fields.dot(x, x));

    assertThat(shared).isEqualTo(Fields.dot(x, x));
  }

  @Test
  void allThreadsWorkAndNoneOutlivesTheCall() {
    Set<Thread> seen = ConcurrentHashMap.newKeySet();
    Phaser together = new Phaser(3);

    run(
        3,
        () ->
            Parallel.tasks(
                3,
                task -> {
                  seen.add(Thread.currentThread());
                  together.arriveAndAwaitAdvance();
                }));

    assertThat(seen).hasSize(3).filteredOn(Thread::isAlive).containsExactly(Thread.currentThread());
  }

  @Test
  void loopsNest() {
    AtomicInteger count = new AtomicInteger();

    run(2, () -> Parallel.tasks(20, i -> Parallel.tasks(30, j -> count.incrementAndGet())));

    assertThat(count).hasValue(600);
  }

  @Test
  void aFailureReachesTheCaller() {
    assertThatThrownBy(() -> run(2, () -> Parallel.tasks(50, task -> Grid.of(task))))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void cancellingStopsALoopInItsMiddle() {
    AtomicInteger count = new AtomicInteger();

    assertThatThrownBy(
            () ->
                Parallel.call(
                    2,
                    () -> count.get() >= 10,
                    () -> {
                      Parallel.tasks(1000, task -> count.incrementAndGet());
                      return count;
                    }))
        .isInstanceOf(CancellationException.class);
    assertThat(count).hasValueBetween(10, 11);
  }

  private static void run(int threads, Runnable work) {
    Parallel.call(
        threads,
        () -> false,
        () -> {
          work.run();
          return true;
        });
  }
}
