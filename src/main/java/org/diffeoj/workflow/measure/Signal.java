package org.diffeoj.workflow.measure;

import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.map.Pixels;
import org.diffeoj.map.Placement;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.Units;
import org.diffeoj.map.Warp;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.transform.Transform;

/** An intensity image, read at the reference's pixels. */
public final class Signal {
  private final int channels;
  private final Resampler resampler;
  private final boolean onTemplate;
  private final double pixelRatio;

  /** The image covers the template or else the reference, at any resolution. */
  public Signal(Image image, Transform transform, boolean onTemplate) {
    this.onTemplate = onTemplate;
    Geometry reference = transform.reference();
    Geometry covered = onTemplate ? transform.template() : reference;
    if (!Placement.fits(image.geometry(), covered)) {
      throw new InputException(
          "The intensity image of "
              + Placement.describe(image.geometry())
              + " does not cover the "
              + (onTemplate ? "template" : "reference")
              + " of "
              + Placement.describe(covered)
              + ". Check the option intensity-on.");
    }
    channels = image.channels().size();
    Warp warp =
        Chain.of(onTemplate ? transform : Transform.identity(reference))
            .warp(image.geometry(), reference);
    resampler =
        new Resampler(
            warp,
            z ->
                IntStream.range(0, channels)
                    .mapToObj(c -> Pixels.plane(image, c, z))
                    .toArray(float[][]::new),
            channels,
            Interpolation.LINEAR,
            Double.NaN,
            Runtime.getRuntime().maxMemory() / 4);
    double unit = Math.pow(Units.factor(covered.unit(), reference.unit()), reference.dimensions());
    double ownPixel =
        unit
            * Math.abs(
                Placement.of(image.geometry(), covered).then(covered.indexToWorld()).determinant());
    pixelRatio = Math.abs(reference.indexToWorld().determinant()) / ownPixel;
  }

  int channels() {
    return channels;
  }

  /** NaN beyond the image. */
  void plane(int z, float[][] out) {
    resampler.plane(z, out);
  }

  /** How many of its own pixels one of the reference's stands for, under this Jacobian. */
  double pixelsPerPixel(double jacobian) {
    return onTemplate ? pixelRatio * jacobian : pixelRatio;
  }
}
