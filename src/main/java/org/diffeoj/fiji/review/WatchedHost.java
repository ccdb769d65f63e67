package org.diffeoj.fiji.review;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.function.Function;
import org.diffeoj.options.Host;

/** A host whose progress a window shows, and which the window can cancel. */
final class WatchedHost implements Host {
  private final Host host;
  private volatile double fraction;
  private volatile String status = "Working…";
  private volatile boolean cancelled;

  WatchedHost(Host host) {
    this.host = host;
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

  @Override
  public void warn(String message) {
    host.warn(message);
  }

  @Override
  public void record(String line) {
    host.record(line);
  }

  @Override
  public void print(String line) {
    host.print(line);
  }

  @Override
  public int threads() {
    return host.threads();
  }

  @Override
  public ImagePlus image(String name, Function<Path, ImagePlus> opener) {
    return host.image(name, opener);
  }
}
