package org.diffeoj.options;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** The version of DiffeoJ, which the build takes from the POM. */
public final class Version {
  private Version() {}

  /** Three numbers with dots between. */
  public static String number() {
    try (InputStream text = Version.class.getResourceAsStream("version.txt")) {
      return new String(text.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException("DiffeoJ's jar cannot be read. Install it again.", e);
    }
  }
}
