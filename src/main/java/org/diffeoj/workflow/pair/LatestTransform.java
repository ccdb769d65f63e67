package org.diffeoj.workflow.pair;

import org.diffeoj.InputException;
import org.diffeoj.transform.Transform;
import org.jspecify.annotations.Nullable;

/** The result of the last registration in this JVM, so that Fiji can use it without saving it. */
public final class LatestTransform {
  private static volatile @Nullable Transform latest;

  private LatestTransform() {}

  public static void set(Transform transform) {
    latest = transform;
  }

  public static Transform get() {
    Transform transform = latest;
    if (transform == null) {
      throw new InputException(
          "Nothing has been registered yet. Run DiffeoJ Register, or choose a transform file.");
    }
    return transform;
  }
}
