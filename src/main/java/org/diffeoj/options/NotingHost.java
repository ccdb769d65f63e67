package org.diffeoj.options;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Gives each warning once, and keeps all for the report and the manifest. */
public final class NotingHost extends ForwardingHost {
  private final Set<String> warnings = new LinkedHashSet<>();

  private NotingHost(Host host) {
    super(host);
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
      super.warn(message);
    }
  }
}
