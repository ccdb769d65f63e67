package org.diffeoj.parallel;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs as many tasks at once as there are threads, and as memory allows. */
public record ThreadEngine(int threads) implements Engine {
  /** What the tasks may take of the heap. */
  private static final double SHARE = 0.85;

  @Override
  public void run(Tasks tasks, int[] numbers, long bytes, IntConsumer progress) {
    IntConsumer task = tasks.open();
    AtomicInteger done = new AtomicInteger();
    IntConsumer counted =
        i -> {
          task.accept(numbers[i]);
          progress.accept(done.incrementAndGet());
        };
    int lanes =
        (int)
            Math.min(
                Math.min(threads, numbers.length),
                SHARE * (double) Runtime.getRuntime().maxMemory() / (double) bytes);
    if (lanes < 2) {
      IntStream.range(0, numbers.length).forEach(counted); // Each with all threads.
      return;
    }
    Parallel.call(
        lanes,
        () -> false,
        () -> {
          Parallel.tasks(numbers.length, counted);
          return done;
        });
  }
}
