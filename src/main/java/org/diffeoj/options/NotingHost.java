package org.diffeoj.options;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.diffeoj.parallel.Engine;

/** Gives each warning once, and keeps all for the report and the manifest. */
public final class NotingHost implements Host {
  private final Host host;
  private final Set<String> warnings = new LinkedHashSet<>();

  private NotingHost(Host host) {
    this.host = host;
  }

  public static NotingHost of(Host host) {
    return host instanceof NotingHost noting ? noting : new NotingHost(host);
  }

  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  synchronized void forgetWarnings() {
    warnings.clear();
  }

  @Override
  public synchronized void warn(String message) {
    if (warnings.add(message)) {
      host.warn(message);
    }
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
