package org.diffeoj.workflow.pair;

import org.diffeoj.InputException;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.options.Host;
import org.jspecify.annotations.Nullable;

/** The result of the last registration in this JVM, so that Fiji can use it without saving it. */
public final class LatestTransform {
  private static volatile @Nullable Named latest;

  private record Named(DeformationMap transform, String name) {}

  private LatestTransform() {}

  /** The name says which images it is between. */
  public static void set(DeformationMap transform, String name) {
    latest = new Named(transform, name);
  }

  /** Says which it is, since its images may have been closed long ago. */
  public static DeformationMap get(Host host) {
    Named named = latest;
    if (named == null) {
      throw new InputException(
          "Nothing has been registered yet. Run DiffeoJ Register, or choose a transform file.");
    }
    host.record("Using the latest transform, of " + named.name + ".");
    return named.transform;
  }

  public static boolean is(DeformationMap transform) {
    Named named = latest;
    return named != null && named.transform.equals(transform);
  }

  /** A name to save it under. */
  public static String fileName() {
    Named named = latest;
    return (named == null
            ? "transform"
            : named.name.replaceAll("\\.\\w+\\b", "").replaceAll("[^\\p{L}\\p{N}]+", "-"))
        + ".diffeoj";
  }
}
