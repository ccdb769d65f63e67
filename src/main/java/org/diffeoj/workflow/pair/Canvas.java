package org.diffeoj.workflow.pair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Warp;
import org.diffeoj.space.Affine;
import org.diffeoj.text.Names;
import org.jspecify.annotations.Nullable;

/** Which pixels a deformed image gets: a box on the reference's grid, which may reach beyond it. */
public enum Canvas {
  REFERENCE,
  /** The least box around the reference and all images. */
  UNION,
  /** A box in which the reference and all images have data. */
  INTERSECTION;

  /** The option's description, for every command that has it. */
  public static final String HELP =
      "The pixels of the deformed image: the reference's, enough to hold every image whole, or only those that all images have.";

  /** An image that loses more than this share is named in a warning. */
  public static final double MUCH_CUT_OFF = 0.15;

  /** Points along each edge of an image's outline. */
  private static final int SAMPLES = 24;

  public static Canvas of(@Nullable String option) {
    return option == null ? REFERENCE : Names.constant(Canvas.class, option);
  }

  /** For so many images, whose warps all end on one grid. */
  public Region region(int count, IntFunction<Warp> warps, Consumer<String> warnings) {
    Region whole = Region.of(warps.apply(0).output().size());
    Region region = whole;
    for (int i = 0; i < count && this != REFERENCE && !region.isEmpty(); i++) {
      region = this == UNION ? grown(region, warps.apply(i)) : shrunk(region, warps.apply(i));
    }
    if (region.isEmpty()) {
      warnings.accept("No part is in all images, so the canvas is the reference's. Try union.");
      return whole;
    }
    return region;
  }

  /** The share of the template that its pre-alignment puts outside the reference. */
  public static double cutOff(DeformationMap transform) {
    Affine toReference =
        transform
            .template()
            .indexToWorld()
            .then(transform.prealignment().inverse())
            .then(transform.reference().indexToWorld().inverse());
    int[] size = transform.template().size();
    int[] bounds = transform.reference().size();
    int side = size.length == 2 ? 2 * SAMPLES : SAMPLES;
    int count = (int) Math.pow(side, size.length);
    double[] index = new double[size.length];
    int outside = 0;
    for (int i = 0; i < count; i++) {
      for (int a = 0, rest = i; a < size.length; a++, rest /= side) {
        index[a] = (rest % side + 0.5) * size[a] / side - 0.5;
      }
      outside += isInside(toReference.apply(index), bounds) ? 0 : 1;
    }
    return (double) outside / count;
  }

  /** What to tell the user about an image that loses this share, if it is much. */
  public static Optional<String> loss(String subject, double share) {
    return share > MUCH_CUT_OFF
        ? Optional.of(
            (Math.round(100 * share) + "% of " + subject + " lies outside the reference, and is")
                + " cut off. The option --canvas union keeps it.")
        : Optional.empty();
  }

  private static Region grown(Region region, Warp warp) {
    Region input = Region.of(warp.input().size());
    List<double[]> outline = new ArrayList<>();
    IntStream.range(0, 2 * input.min().length).forEach(face -> outline.addAll(face(input, face)));
    int[] min = region.min().clone();
    int[] end = IntStream.range(0, min.length).map(region::end).toArray();
    for (double[] point : warp.carryAll(outline)) {
      for (int a = 0; a < min.length; a++) {
        min[a] = Math.min(min[a], (int) Math.round(point[a]));
        end[a] = Math.max(end[a], (int) Math.round(point[a]) + 1);
      }
    }
    return new Region(min, IntStream.range(0, min.length).map(a -> end[a] - min[a]).toArray());
  }

  /** Pares the face of which most lies outside the image, until none does. */
  private static Region shrunk(Region given, Warp warp) {
    Region region = new Region(given.min().clone(), given.size().clone());
    int[] bounds = warp.input().size();
    while (!region.isEmpty()) {
      long[] outside = new long[2 * bounds.length];
      Arrays.setAll(
          outside,
          face ->
              face(region, face).stream()
                  .filter(point -> !isInside(warp.roughOrigin(point), bounds))
                  .count());
      int worst =
          IntStream.range(0, outside.length)
              .reduce((a, b) -> outside[b] > outside[a] ? b : a)
              .orElseThrow();
      if (outside[worst] == 0) {
        break;
      }
      region.min()[worst / 2] += 1 - worst % 2;
      region.size()[worst / 2]--;
    }
    return region;
  }

  /** Points on a box's outermost pixels. Faces count two to an axis, the lower first. */
  private static List<double[]> face(Region box, int face) {
    int d = box.min().length;
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < Math.pow(SAMPLES + 1, d - 1); i++) {
      double[] point = new double[d];
      for (int a = 0, rest = i; a < d; a++) {
        double share = a == face / 2 ? face % 2 : rest % (SAMPLES + 1) / (double) SAMPLES;
        rest /= a == face / 2 ? 1 : SAMPLES + 1;
        point[a] = box.min(a) + share * (box.size(a) - 1);
      }
      points.add(point);
    }
    return points;
  }

  private static boolean isInside(double[] index, int[] size) {
    for (int a = 0; a < size.length; a++) {
      if (!(index[a] >= -0.5 && index[a] <= size[a] - 0.5)) {
        return false;
      }
    }
    return true;
  }
}
