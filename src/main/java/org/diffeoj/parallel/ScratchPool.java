package org.diffeoj.parallel;

import java.util.ArrayDeque;
import java.util.function.Supplier;

/** Scratch space that the chunks of a loop borrow in turn, so that each thread allocates once. */
public final class ScratchPool<T> {
  private final ArrayDeque<T> free = new ArrayDeque<>();
  private final Supplier<T> factory;

  public ScratchPool(Supplier<T> factory) {
    this.factory = factory;
  }

  public T borrow() {
    T item;
    synchronized (free) {
      item = free.poll();
    }
    return item == null ? factory.get() : item;
  }

  public void giveBack(T item) {
    synchronized (free) {
      free.push(item);
    }
  }
}
