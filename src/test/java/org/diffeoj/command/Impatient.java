package org.diffeoj.command;

import org.diffeoj.options.Host;

/** Cancels a command when it has come so far. */
public final class Impatient implements Host {
  private final double limit;
  private volatile double reached;

  public Impatient(double limit) {
    this.limit = limit;
  }

  @Override
  public void progress(double fraction, String status) {
    reached = fraction;
  }

  @Override
  public boolean cancelled() {
    return reached >= limit;
  }

  @Override
  public void warn(String message) {}

  @Override
  public void print(String line) {}

  @Override
  public int threads() {
    return 1;
  }
}
