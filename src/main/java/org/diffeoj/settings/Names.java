package org.diffeoj.settings;

import java.util.Locale;
import org.diffeoj.Internal;

/** How users spell the constants of an enum. */
@Internal
public final class Names {
  private Names() {}

  /** {@code GAUSS_NEWTON} is "gauss-newton". */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
