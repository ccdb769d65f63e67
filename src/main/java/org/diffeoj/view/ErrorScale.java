package org.diffeoj.view;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import org.diffeoj.engine.quality.ErrorMap;

/** The colours and the labels of an error map. */
public final class ErrorScale {
  /** The brightest colour stands for this many times the mean error. */
  private static final double RANGE = 3;

  private static final int[] COLOURS = {0x101020, 0x7A2070, 0xF08020, 0xFFF8B0};

  private ErrorScale() {}

  static double top(ErrorMap error) {
    return error.mean() > 0 ? RANGE * error.mean() : 1;
  }

  /** On so many pixels that cover the reference. */
  static int[] colours(ErrorMap error, int[] size) {
    float[] values = error.on(size);
    int[] table = new int[256];
    Arrays.setAll(table, i -> colourAt(i / 255.0));
    float scale = (float) (255 / top(error));
    int[] rgb = new int[values.length];
    for (int i = 0; i < rgb.length; i++) {
      rgb[i] = table[Math.min(255, (int) (scale * values[i]))];
    }
    return rgb;
  }

  /** From 0 to 1. */
  public static int colourAt(double place) {
    double stops = place * (COLOURS.length - 1);
    int below = Math.min(COLOURS.length - 2, (int) stops);
    return Colours.blend(COLOURS[below], COLOURS[below + 1], (float) (stops - below));
  }

  public static String text(double error) {
    return new BigDecimal(error)
        .setScale(6, RoundingMode.HALF_EVEN)
        .round(new MathContext(2))
        .stripTrailingZeros()
        .toPlainString();
  }
}
