package org.diffeoj.transform;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed when first asked for, and then kept. */
final class Once<T> implements Supplier<T> {
  private final Supplier<T> computation;
  private @Nullable T value;

  Once(Supplier<T> computation) {
    this.computation = computation;
  }

  @Override
  public synchronized T get() {
    if (value == null) {
      value = computation.get();
    }
    return value;
  }
}
