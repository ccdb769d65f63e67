package org.diffeoj.map.pixels;

import java.util.stream.IntStream;

/**
 * The value that a deformed image has beyond its original: a number, or the image's own background.
 */
public final class Fill {
  /** Stands for the background. As a pixel's value it would be 0, so no user needs it. */
  public static final double BACKGROUND = Double.MIN_VALUE;

  private Fill() {}

  /** The median along the edges of a plane. */
  public static float background(float[] plane, int width) {
    int height = plane.length / width;
    double[] rim =
        IntStream.concat(
                IntStream.range(0, width).flatMap(x -> IntStream.of(x, plane.length - 1 - x)),
                IntStream.range(0, height)
                    .flatMap(y -> IntStream.of(y * width, y * width + width - 1)))
            .mapToDouble(i -> plane[i])
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return rim.length == 0 ? 0 : (float) rim[rim.length / 2];
  }
}
