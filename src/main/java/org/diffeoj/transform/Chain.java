package org.diffeoj.transform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.map.Affine;
import org.diffeoj.map.Lazy;
import org.diffeoj.map.Placement;
import org.diffeoj.map.PointMap;
import org.diffeoj.map.Sampled;
import org.diffeoj.map.TypedImages;
import org.diffeoj.map.Warp;
import org.diffeoj.parallel.Parallel;

/**
 * Carries images and points through one or more transforms, each forward (from its template onto
 * its reference) or inverse. However long the chain, an image is interpolated once.
 *
 * <pre>{@code
 * Image labels = Chain.of(atlasToAverage).then(averageToSample).apply(atlas, LABELS, 0);
 * }</pre>
 *
 * <p>Instances are immutable.
 */
public final class Chain {
  private final List<Link> links;
  private final Lazy<PointMap> sourceToTarget = new Lazy<>(() -> inverse().targetToSource());

  private record Link(Transform transform, boolean inverse) {
    Geometry source() {
      return inverse ? transform.reference() : transform.template();
    }

    Geometry target() {
      return inverse ? transform.template() : transform.reference();
    }

    PointMap targetToSource() {
      return inverse ? transform.parts().toReference() : transform.parts().toTemplate();
    }

    String sourceName() {
      return inverse ? "reference" : "template";
    }
  }

  private Chain(List<Link> links) {
    this.links = links;
  }

  /** Carries from the transform's template onto its reference. */
  public static Chain of(Transform transform) {
    return new Chain(List.of(new Link(transform, false)));
  }

  /** As {@link #then(Chain)}, with one transform. */
  public Chain then(Transform next) {
    return then(of(next));
  }

  /**
   * Carries on from where this chain ends.
   *
   * @throws InputException if {@code next} does not start from the image at which this one ends
   */
  public Chain then(Chain next) {
    if (!Placement.fits(target(), next.source())) {
      throw new InputException(
          "The transforms do not join: one ends on an image of "
              + Placement.describe(target())
              + ", and the next starts from one of "
              + Placement.describe(next.source())
              + ". Check their order.");
    }
    List<Link> all = new ArrayList<>(links);
    all.addAll(next.links);
    return new Chain(all);
  }

  /** The same way, backwards. */
  public Chain inverse() {
    List<Link> reversed = new ArrayList<>();
    for (Link link : links) {
      reversed.add(0, new Link(link.transform, !link.inverse));
    }
    return new Chain(reversed);
  }

  /** The registered image at which the chain starts. */
  public Geometry source() {
    return links.get(0).source();
  }

  /** The registered image at which the chain ends. */
  public Geometry target() {
    return links.get(links.size() - 1).target();
  }

  /**
   * Carries every channel of an image, each in its own pixel type. An image with finer or coarser
   * pixels than {@link #source} gives a result that differs from {@link #target} in proportion.
   *
   * @param fill the value of pixels that lie beyond the image
   * @throws InputException if the image does not cover the source's field of view
   */
  public Image apply(Image image, Interpolation interpolation, double fill) {
    return Parallel.call(
        () -> TypedImages.deform(warp(image.geometry()), image, interpolation, fill));
  }

  /** Carries a point from the source's calibrated coordinates to the target's. */
  public double[] apply(double... point) {
    if (point.length != source().dimensions()) {
      throw new InputException(
          "A point has "
              + point.length
              + " coordinates, but the transform is "
              + source().dimensions()
              + "D. Give one coordinate per axis.");
    }
    return sourceToTarget.get().apply(point);
  }

  /** The way from an input's pixels to the target, scaled as the input is. */
  @Internal
  public Warp warp(Geometry input) {
    return warp(input, Placement.scaledLike(target(), place(input)));
  }

  /** The way from an input's pixels to a grid that covers the target at any resolution. */
  @Internal
  public Warp warp(Geometry input, Geometry output) {
    Affine inputToSource = place(input).then(source().indexToWorld());
    return warp(
        input,
        inputToSource,
        output,
        Placement.covering(output, target()).then(target().indexToWorld()));
  }

  /** The way from an input's pixels to those of another image that shows the target. */
  @Internal
  public Warp warpOnto(Geometry input, Geometry output) {
    return warp(
        input,
        place(input).then(source().indexToWorld()),
        output,
        inverse().place(output).then(target().indexToWorld()));
  }

  /**
   * The way between any two grids, given where their pixels lie in the source and in the target.
   */
  @Internal
  public Warp warp(Geometry input, Affine inputToSource, Geometry output, Affine outputToTarget) {
    return new Warp(
        input,
        output,
        () -> PointMap.of(outputToTarget).then(targetToSource()).then(inputToSource.inverse()),
        () -> PointMap.of(inputToSource).then(sourceToTarget.get()).then(outputToTarget.inverse()));
  }

  /** The pre-alignments alone, from the target's positions to the source's. */
  @Internal
  public Affine prealignment() {
    Affine map = Affine.identity(source().dimensions());
    for (int i = links.size() - 1; i >= 0; i--) {
      Link link = links.get(i);
      map =
          map.then(
              link.inverse
                  ? link.transform.parts().prealignment().inverse()
                  : link.transform.parts().prealignment());
      map =
          i > 0 ? map.then(Placement.worldToWorld(link.source(), links.get(i - 1).target())) : map;
    }
    return map;
  }

  /** As one transform, with the target as its reference. */
  @Internal
  public Transform joined() {
    if (links.size() == 1 && !links.get(0).inverse) {
      return links.get(0).transform;
    }
    boolean large = links.stream().anyMatch(link -> !link.transform.parts().details().isEmpty());
    int[] steps =
        Arrays.stream(Sampled.steps(target()))
            .map(step -> large ? step : Math.min(2, step))
            .toArray();
    return Sampled.transform(
        target(),
        source(),
        steps,
        PointMap.of(target().indexToWorld()).then(targetToSource())::applyToEach,
        prealignment());
  }

  private Affine place(Geometry input) {
    if (Placement.fits(input, source())) {
      return Placement.of(input, source());
    }
    throw new InputException(
        "An image of "
            + Placement.describe(input)
            + " does not cover the same field as the registered "
            + links.get(0).sourceName()
            + " of "
            + Placement.describe(source())
            + (Placement.fits(input, target())
                ? ". It fits the transform's other end: switch 'inverse'."
                : ". Use an uncropped image of that scene, and check its calibration."));
  }

  private PointMap targetToSource() {
    PointMap map = links.get(links.size() - 1).targetToSource();
    for (int i = links.size() - 2; i >= 0; i--) {
      Affine joint = Placement.worldToWorld(links.get(i + 1).source(), links.get(i).target());
      map = map.then(joint).then(links.get(i).targetToSource());
    }
    return map;
  }
}
