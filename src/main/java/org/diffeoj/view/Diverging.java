package org.diffeoj.view;

import ij.process.LUT;

/** Blue below a neutral value, white at it, and red above. */
public final class Diverging {
  private static final int[] STOPS = {0x0B2F7A, 0x3F8FD2, 0xFFFFFF, 0xE8603C, 0x7A0A14};

  private Diverging() {}

  /** A lookup table whose display range is {@code neutral ± reach}. */
  public static LUT lut(double neutral, double reach) {
    byte[][] table = new byte[3][256];
    for (int i = 0; i < 256; i++) {
      int colour = colour((i - 127.5f) / 127.5f);
      table[0][i] = (byte) (colour >> 16);
      table[1][i] = (byte) (colour >> 8);
      table[2][i] = (byte) colour;
    }
    LUT lut = new LUT(table[0], table[1], table[2]);
    lut.min = neutral - reach;
    lut.max = neutral + reach;
    return lut;
  }

  /** The colour, as 0xRRGGBB, of a value on a scale from −1 to 1. */
  static int colour(float value) {
    float position = 2 * (Math.max(-1, Math.min(1, value)) + 1);
    int stop = Math.min(STOPS.length - 2, (int) position);
    return Colours.blend(STOPS[stop], STOPS[stop + 1], position - stop);
  }
}
