package org.diffeoj.fiji.review;

import org.diffeoj.options.ForwardingHost;
import org.diffeoj.options.Host;

/** A host whose progress a window shows, and which the window can cancel. */
final class WatchedHost extends ForwardingHost {
  private volatile double fraction;
  private volatile String status = "Working…";
  private volatile boolean cancelled;

  WatchedHost(Host host) {
    super(host);
  }

  double fraction() {
    return fraction;
  }

  String status() {
    return status;
  }

  void cancel() {
    cancelled = true;
  }

  @Override
  public void progress(double newFraction, String newStatus) {
    fraction = newFraction;
    status = newStatus;
  }

  @Override
  public boolean cancelled() {
    return cancelled;
  }
}
