package org.diffeoj.parallel;

import java.io.Serializable;
import java.util.function.IntConsumer;

/** Runs independent tasks that leave their results in files. A task may be run more than once. */
public interface Engine {
  /** Tasks that can be sent to another process. */
  @FunctionalInterface
  interface Tasks extends Serializable {
    /** Opens what the tasks share. The result runs a task by its number, on any thread. */
    IntConsumer open();
  }

  /**
   * Returns when all have run, or throws what one of them threw.
   *
   * @param bytes the memory that one task needs
   * @param progress is told how many are done, on any thread
   */
  void run(Tasks tasks, int[] numbers, long bytes, IntConsumer progress);
}
