package org.diffeoj.workflow.series;

import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TypedImages;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;

/**
 * A slightly wider grid for the reference of one step in a chain, which would add up the lean that
 * {@link Tuning#DITHER_PERIOD} describes.
 */
final class Dither {
  private static final int PERIOD = Tuning.DITHER_PERIOD;

  /** Moves the pattern from step to step, so that no place is favoured. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private final Warp warp;

  Dither(Geometry frame, int step) {
    warp = Composition.of(DeformationMap.identity(frame)).warpInPlace(frame, grid(frame, step));
  }

  static Geometry grid(Geometry frame, int step) {
    int[] size = frame.size();
    double[] spacing = frame.spacing();
    double[] first = new double[size.length];
    for (int a = 0; a < size.length; a++) {
      if (size[a] >= 2 * PERIOD) {
        first[a] = step * GOLDEN % 1;
        size[a] = (size[a] - 2) * PERIOD / (PERIOD + 1) + 1;
        spacing[a] *= (PERIOD + 1.0) / PERIOD;
      }
    }
    return Geometry.of(size)
        .withSpacing(frame.unit(), spacing)
        .withDirection(frame.direction())
        .withOrigin(frame.indexToWorld().apply(first));
  }

  Image ofFrame(Image frame) {
    List<float[]> channels =
        IntStream.range(0, frame.channels().size())
            .mapToObj(c -> Pixels.toFloats(frame, c))
            .toList();
    return TypedImages.deform(
        warp, Pixels.wrap(frame.geometry(), channels), Interpolation.CUBIC, Double.NaN);
  }

  Image ofMask(Image mask) {
    return TypedImages.deform(
        warp, Image.of(warp.input(), mask.channels()), Interpolation.NEAREST, 0);
  }
}
