package org.diffeoj.workflow.measure;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.grid.Region;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.blocks.Regions;

/** An intensity image, read at the reference's pixels. */
public final class Signal {
  private final int channels;
  private final ObjIntConsumer<float[][]> planes;
  private final boolean onTemplate;
  private final double pixelRatio;

  private Signal(
      Geometry image,
      int channels,
      DeformationMap transform,
      boolean onTemplate,
      ObjIntConsumer<float[][]> planes) {
    this.channels = channels;
    this.onTemplate = onTemplate;
    this.planes = planes;
    Geometry reference = transform.reference();
    Geometry covered = onTemplate ? transform.template() : reference;
    double unit = Math.pow(Units.factor(covered.unit(), reference.unit()), reference.dimensions());
    double ownPixel =
        unit * Math.abs(Placement.of(image, covered).then(covered.indexToWorld()).determinant());
    pixelRatio = Math.abs(reference.indexToWorld().determinant()) / ownPixel;
  }

  /** The image covers the template or else the reference, at any resolution. */
  public static Signal of(Image image, DeformationMap transform, boolean onTemplate) {
    int channels = image.channels().size();
    Resampler resampler =
        new Resampler(
            warp(image.geometry(), transform, onTemplate),
            z ->
                IntStream.range(0, channels)
                    .mapToObj(c -> Pixels.plane(image, c, z))
                    .toArray(float[][]::new),
            channels,
            Interpolation.LINEAR,
            Double.NaN,
            Runtime.getRuntime().maxMemory() / 4);
    return new Signal(
        image.geometry(), channels, transform, onTemplate, (out, z) -> resampler.plane(z, out));
  }

  /** For a region of the reference alone, whose planes count from its own first. */
  static Signal of(Chunked image, DeformationMap transform, boolean onTemplate, Region region) {
    int[] channels = IntStream.range(0, image.layout().valueChannels()).toArray();
    float[] gaps = new float[channels.length];
    Arrays.fill(gaps, Float.NaN);
    Geometry own = image.layout().geometry();
    float[][] values =
        Regions.resample(
            warp(own, transform, onTemplate).within(Placement.interval(region)),
            part -> image.read(part, 0, channels),
            Interpolation.LINEAR,
            gaps);
    return new Signal(
        own,
        channels.length,
        transform,
        onTemplate,
        (out, z) ->
            IntStream.range(0, out.length)
                .forEach(
                    c -> System.arraycopy(values[c], z * out[c].length, out[c], 0, out[c].length)));
  }

  private static Warp warp(Geometry image, DeformationMap transform, boolean onTemplate) {
    Geometry reference = transform.reference();
    Geometry covered = onTemplate ? transform.template() : reference;
    if (!Placement.fits(image, covered)) {
      throw new InputException(
          "The intensity image of "
              + Placement.describe(image)
              + " does not cover the "
              + (onTemplate ? "template" : "reference")
              + " of "
              + Placement.describe(covered)
              + ". Check the option intensity-on.");
    }
    return Composition.of(onTemplate ? transform : DeformationMap.identity(reference))
        .warp(image, reference);
  }

  int channels() {
    return channels;
  }

  /** NaN beyond the image. */
  void plane(int z, float[][] out) {
    planes.accept(out, z);
  }

  /** How many of its own pixels one of the reference's stands for, under this Jacobian. */
  double pixelsPerPixel(double jacobian) {
    return onTemplate ? pixelRatio * jacobian : pixelRatio;
  }
}
