package org.diffeoj.parallel;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;

/** Runs tasks side by side, and what they hand over in their order, on the calling thread. */
public final class InOrder {
  private InOrder() {}

  /** A task that leaves to an executor the steps whose order matters. */
  @FunctionalInterface
  public interface Task {
    void run(Executor inTurn);
  }

  /** A single task gets all threads, and its steps do not wait. */
  public static void run(List<Task> tasks) {
    if (tasks.size() == 1) {
      tasks.get(0).run(Runnable::run);
      return;
    }
    List<List<Runnable>> steps = new ArrayList<>();
    tasks.forEach(task -> steps.add(new ArrayList<>()));
    Parallel.tasks(tasks.size(), i -> tasks.get(i).run(steps.get(i)::add));
    steps.forEach(own -> own.forEach(Runnable::run));
  }
}
