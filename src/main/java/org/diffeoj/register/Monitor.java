package org.diffeoj.register;

import java.util.function.Supplier;
import org.diffeoj.Internal;
import org.diffeoj.map.DeformationMap;

/** Follows a running job, and can stop it. */
public interface Monitor {
  /** Shows nothing and never cancels. */
  Monitor SILENT = (fraction, status) -> {};

  /** Reports the share of the work that is done, from 0 to 1, and what is under way. */
  void progress(double fraction, String status);

  /**
   * Whether to stop, with a {@link java.util.concurrent.CancellationException}. It is asked very
   * often and from several threads, so it must be quick.
   */
  default boolean cancelled() {
    return false;
  }

  /** Offers the map so far, during the call alone. It may still fold. */
  @Internal
  default void reached(Supplier<DeformationMap> map) {}
}
