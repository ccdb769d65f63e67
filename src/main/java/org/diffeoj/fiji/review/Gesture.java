package org.diffeoj.fiji.review;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.job.Corrections;
import org.diffeoj.map.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.review.Viewport;

/** What one drag of the mouse makes of the corrections. Places are the reference's pixels. */
@FunctionalInterface
interface Gesture {
  /** The corrections, with the mouse now at this place. */
  Corrections to(double[] pixel);

  /**
   * Moves the end of a landmark that is under the mouse, or else takes the template's point there
   * to its place in the reference.
   */
  static Gesture landmark(Corrections before, double[] pressed, Warp warp, Viewport port) {
    for (int i = 0; i < before.landmarks().size(); i++) {
      int index = i;
      if (isNear(before.inReference(i), pressed, port)) {
        return pixel ->
            before.withLandmark(index, inside(pixel, warp.output()), before.inTemplate(index));
      }
      if (isNear(warp.carry(before.inTemplate(i)), pressed, port)) {
        return pixel ->
            before.withLandmark(
                index, before.inReference(index), inside(warp.origin(pixel), warp.input()));
      }
    }
    double[] inTemplate = inside(warp.origin(pressed), warp.input());
    return pixel ->
        before.withLandmark(before.landmarks().size(), inside(pixel, warp.output()), inTemplate);
  }

  /** Removes the landmark under the mouse. */
  static Corrections removing(Corrections before, double[] pressed, Warp warp, Viewport port) {
    return before.withoutLandmark(
        IntStream.range(0, before.landmarks().size())
            .filter(
                i ->
                    isNear(before.inReference(i), pressed, port)
                        || isNear(warp.carry(before.inTemplate(i)), pressed, port))
            .findFirst()
            .orElse(-1));
  }

  /** Turns the template about the reference's middle. */
  static Gesture turn(Corrections before, double[] pressed, Geometry image) {
    ToDoubleFunction<double[]> angle =
        pixel ->
            Math.atan2(
                (pixel[1] - image.size()[1] / 2.0) * image.spacing()[1],
                (pixel[0] - image.size()[0] / 2.0) * image.spacing()[0]);
    return pixel ->
        before.withPose(
            before.turn()
                + Math.toDegrees(angle.applyAsDouble(pixel) - angle.applyAsDouble(pressed)),
            before.flip());
  }

  /** Paints discs along the way, close enough to leave no gap. */
  static Gesture brush(Corrections before, double[] pressed, double radius) {
    return new Gesture() {
      private Corrections painted = before.ignoring(pressed, radius);
      private final double[] last = pressed.clone();

      @Override
      public Corrections to(double[] pixel) {
        for (double way = Landmarks.distance(last, pixel); way > radius / 2; way -= radius / 2) {
          double share = radius / 2 / way;
          Arrays.setAll(last, a -> last[a] + share * (pixel[a] - last[a]));
          painted = painted.ignoring(last, radius);
        }
        return painted;
      }
    };
  }

  private static boolean isNear(double[] mark, double[] pressed, Viewport port) {
    return port.isInSlice(mark)
        && Math.hypot(port.left(mark) - port.left(pressed), port.top(mark) - port.top(pressed))
            <= Marks.HANDLE + 1;
  }

  private static double[] inside(double[] pixel, Geometry image) {
    return IntStream.range(0, pixel.length)
        .mapToDouble(a -> Math.max(0, Math.min(image.size()[a] - 1, pixel[a])))
        .toArray();
  }
}
