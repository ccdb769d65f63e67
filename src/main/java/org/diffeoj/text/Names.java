package org.diffeoj.text;

import java.util.Locale;

/** How users spell what Java spells otherwise. */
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

  /** The reverse of {@link #of}, for a word that is known to name a constant of this enum. */
  public static <E> E constant(Class<E> type, String word) {
    for (E constant : type.getEnumConstants()) {
      if (of((Enum<?>) constant).equals(word)) {
        return constant;
      }
    }
    throw new IllegalArgumentException(word + " is no " + type.getSimpleName());
  }
}
