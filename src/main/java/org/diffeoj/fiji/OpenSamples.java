package org.diffeoj.fiji;

import ij.io.Opener;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Opens the sample images that its argument names. They come with the jar. */
public final class OpenSamples {
  private OpenSamples() {}

  public static void run(String names) {
    for (String name : names.split(" ", -1)) {
      String file = name + ".tif";
      try (InputStream bytes = OpenSamples.class.getResourceAsStream(file)) {
        Display.show(new Opener().openTiff(bytes, file));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
