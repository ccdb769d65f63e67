package org.diffeoj.workflow.series;

import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TypedImages;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;

/**
 * A slightly wider grid for the reference of one step in a chain.
 *
 * <p>Interpolation smooths noise, and most of all halfway between pixels. So where all pixels move
 * by the same fraction, a match leans towards half a pixel, and a chain adds that up. From this
 * grid, pixels land at all fractions alike.
 */
final class Dither {
  /** The pixels after which the fractions repeat. */
  private static final int PERIOD = 16;

  /** Moves the pattern from step to step, so that no place is favoured. */
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private final Warp warp;

  Dither(Geometry frame, int step) {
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
    Geometry grid =
        Geometry.of(size)
            .withSpacing(frame.unit(), spacing)
            .withDirection(frame.direction())
            .withOrigin(frame.indexToWorld().apply(first));
    warp =
        Composition.of(DeformationMap.identity(frame))
            .warp(frame, frame.indexToWorld(), grid, grid.indexToWorld());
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
