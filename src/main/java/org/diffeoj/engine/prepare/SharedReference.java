package org.diffeoj.engine.prepare;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets runs prepare their reference once. Its owner vouches that all have the same reference, mask
 * and preset.
 */
public final class SharedReference {
  private @Nullable PreparedImage prepared;

  synchronized PreparedImage get(Supplier<PreparedImage> preparation) {
    if (prepared == null) {
      prepared = preparation.get();
    }
    return prepared;
  }
}
