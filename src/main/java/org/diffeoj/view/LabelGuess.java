package org.diffeoj.view;

import ij.ImagePlus;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.imagej.Images;
import org.diffeoj.map.pixels.Fill;
import org.diffeoj.map.pixels.Pixels;

/**
 * Tells a label image from intensities: beside its background, it is flat patches with steps
 * between them.
 */
public final class LabelGuess {
  private static final double FLAT = 0.6;

  /** A smooth ramp in few bits is flat too, but nearly all its steps are of one. */
  private static final double UNIT_STEPS = 0.9;

  private static final int FEWEST_PAIRS = 20;

  private LabelGuess() {}

  /** Looks at a few planes of the first channel. */
  public static boolean isLabels(ImagePlus image) {
    int slices = image.getNSlices();
    return image.getBitDepth() != 24
        && isLabels(
            IntStream.of(slices / 4, slices / 2, 3 * slices / 4)
                .distinct()
                .mapToObj(z -> Pixels.plane(Images.section(image, z, 0), 0, 0))
                .toList(),
            image.getWidth());
  }

  public static boolean isLabels(List<float[]> planes, int width) {
    long pairs = 0;
    long steps = 0;
    long unitSteps = 0;
    boolean binary = true;
    for (float[] plane : planes) {
      float background = Fill.background(plane, width);
      for (int i = 1; i < plane.length; i++) {
        float step = Math.abs(plane[i] - plane[i - 1]);
        if (plane[i] != Math.rint(plane[i])) {
          return false;
        }
        binary &= Math.abs(plane[i] - background) <= 1;
        if (i % width != 0 && (plane[i] != background || step > 0)) {
          pairs++;
          steps += step > 0 ? 1 : 0;
          unitSteps += step == 1 ? 1 : 0;
        }
      }
    }
    return pairs >= FEWEST_PAIRS
        && steps < (1 - FLAT) * pairs
        && (binary || unitSteps < UNIT_STEPS * steps);
  }
}
