package org.diffeoj.spark;

import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntConsumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;
import org.diffeoj.InputException;
import org.diffeoj.parallel.Engine;
import org.diffeoj.parallel.Parallel;

/** Runs tasks on Spark's executors, each on one thread. They share nothing but the file system. */
record SparkEngine(JavaSparkContext spark) implements Engine {
  /** A lost executor costs the partitions that it was at, so they are small. */
  private static final int TASKS_PER_PARTITION = 8;

  private static final int PARTITIONS_PER_CORE = 4;

  @Override
  public void run(Tasks tasks, int[] numbers, long bytes, IntConsumer progress) {
    int partitions =
        Math.min(
            numbers.length,
            Math.max(
                PARTITIONS_PER_CORE * spark.defaultParallelism(),
                numbers.length / TASKS_PER_PARTITION));
    LongAccumulator done = spark.sc().longAccumulator();
    Future<Void> job =
        spark
            .parallelize(Arrays.stream(numbers).boxed().toList(), partitions)
            .foreachPartitionAsync(
                part ->
                    Parallel.call(
                        1,
                        () -> false,
                        () -> {
                          IntConsumer task = tasks.open();
                          part.forEachRemaining(
                              number -> {
                                task.accept(number);
                                done.add(1);
                              });
                          return done;
                        }));
    try {
      while (!isDone(job)) {
        progress.accept(done.value().intValue());
      }
    } catch (InterruptedException e) {
      job.cancel(true);
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (ExecutionException e) {
      throw ownCause(e);
    }
  }

  private static boolean isDone(Future<Void> job) throws InterruptedException, ExecutionException {
    try {
      job.get(1, TimeUnit.SECONDS);
      return true;
    } catch (TimeoutException running) {
      return false;
    }
  }

  /** What the task threw, as threads would have thrown it. */
  private static RuntimeException ownCause(Throwable thrown) {
    Throwable last = thrown;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException || cause instanceof UncheckedIOException) {
        return (RuntimeException) cause;
      }
      last = cause;
    }
    return new IllegalStateException(
        "Spark gave up on a task: "
            + String.valueOf(last).lines().findFirst().orElse("")
            + ". Run the command again; it goes on from there.",
        thrown);
  }
}
