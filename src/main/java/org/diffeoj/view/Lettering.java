package org.diffeoj.view;

import java.awt.image.Raster;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;

/**
 * The letters of Latin-1 in DejaVu Sans, from a picture of them: cluster nodes often have no fonts,
 * and Java's take long to start. {@code tools/run lettering} draws it.
 */
final class Lettering {
  static final int HEIGHT = 20;

  /** Each letter has a square in the picture. Its last row is lit as far as the letter is wide. */
  private static final Raster PICTURE = read();

  private Lettering() {}

  static int width(char letter) {
    return (int)
        IntStream.range(0, HEIGHT)
            .filter(x -> PICTURE.getSample(left(letter) + x, HEIGHT, 0) > 0)
            .count();
  }

  /** From 0 to 1. */
  static float ink(char letter, int x, int y) {
    return PICTURE.getSample(left(letter) + x, y, 0) / 255f;
  }

  private static int left(char letter) {
    return HEIGHT * ((letter < ' ' || letter > 255 ? '?' : letter) - ' ');
  }

  private static Raster read() {
    try (InputStream in = Lettering.class.getResourceAsStream("lettering.png")) {
      return ImageIO.read(new MemoryCacheImageInputStream(in)).getRaster();
    } catch (IOException e) {
      throw new UncheckedIOException("DiffeoJ's jar cannot be read. Install it again.", e);
    }
  }
}
