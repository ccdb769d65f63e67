package org.diffeoj.options;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.function.Function;
import org.diffeoj.parallel.Engine;

/** Leaves to another host all that a subclass does not change. */
public abstract class ForwardingHost implements Host {
  private final Host host;

  protected ForwardingHost(Host host) {
    this.host = host;
  }

  @Override
  public void progress(double fraction, String status) {
    host.progress(fraction, status);
  }

  @Override
  public boolean cancelled() {
    return host.cancelled();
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
  public Engine engine(int threads) {
    return host.engine(threads);
  }

  @Override
  public ImagePlus image(String name, Function<Path, ImagePlus> opener) {
    return host.image(name, opener);
  }
}
