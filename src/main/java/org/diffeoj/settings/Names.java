package org.diffeoj.settings;

import java.util.Locale;
import org.diffeoj.Internal;

/** How users spell what Java spells otherwise. */
@Internal
public final class Names {
  private Names() {}

  /** {@code GAUSS_NEWTON} is "gauss-newton". */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** {@code maxIterations} is "max-iterations". */
  public static String hyphenated(String camelCase) {
    StringBuilder words = new StringBuilder();
    for (int i = 0; i < camelCase.length(); i++) {
      char letter = camelCase.charAt(i);
      words.append(Character.isUpperCase(letter) ? "-" : "").append(letter);
    }
    return words.toString().toLowerCase(Locale.ROOT);
  }
}
