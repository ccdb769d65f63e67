package org.diffeoj.view;

import java.util.stream.IntStream;

/** Arithmetic on colours in the form 0xRRGGBB. */
public final class Colours {
  static final int MAGENTA = 0xFF00FF;
  static final int GREEN = 0x00FF00;

  private Colours() {}

  /** A share from 0 to 1 of the way from one colour to another. */
  public static int blend(int from, int to, float share) {
    int part = (int) (256 * share + 0.5f);
    int redAndBlue = ((from & MAGENTA) * (256 - part) + (to & MAGENTA) * part) >>> 8;
    int green = ((from & GREEN) * (256 - part) + (to & GREEN) * part) >>> 8;
    return (redAndBlue & MAGENTA) | (green & GREEN);
  }

  /** A brightness from 0 to 1 in a colour whose channels are fully on or off. NaN is black. */
  public static int shade(int colour, float brightness) {
    int level = Math.max(0, Math.min(255, (int) (255 * brightness + 0.5f)));
    return level * 0x010101 & colour;
  }

  /** The reference in magenta and the template in green: grey where they agree. */
  static int[] overlay(float[] reference, float[] template) {
    int[] rgb = new int[reference.length];
    for (int i = 0; i < rgb.length; i++) {
      rgb[i] = shade(MAGENTA, reference[i]) | shade(GREEN, template[i]);
    }
    return rgb;
  }

  /** Bright, and far from that of the next number. */
  static int ofLabel(long label) {
    double hue = 2 * Math.PI * (label * 0.618034 % 1);
    return IntStream.range(0, 3)
        .map(c -> (int) (150 + 105 * Math.cos(hue + c * 2 * Math.PI / 3)) << (8 * c))
        .sum();
  }
}
