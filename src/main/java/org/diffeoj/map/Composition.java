package org.diffeoj.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.map.field.PointMap;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;

/** A {@link Chain} of maps, each forward or inverse, and the {@link Warp}s along it. */
public final class Composition extends Chain {
  private final List<Link> links;
  private final Lazy<PointMap> sourceToTarget = new Lazy<>(() -> inverse().targetToSource());

  private record Link(DeformationMap transform, boolean inverse) {
    Geometry source() {
      return inverse ? transform.reference() : transform.template();
    }

    Geometry target() {
      return inverse ? transform.template() : transform.reference();
    }

    PointMap targetToSource() {
      return inverse ? transform.toReference() : transform.toTemplate();
    }

    String sourceName() {
      return inverse ? "reference" : "template";
    }
  }

  private Composition(List<Link> links) {
    this.links = links;
  }

  public static Composition of(DeformationMap transform) {
    return new Composition(List.of(new Link(transform, false)));
  }

  public Composition then(DeformationMap next) {
    return then(of(next));
  }

  @Override
  public Composition then(Chain next) {
    if (!Placement.fits(target(), next.source())) {
      throw new InputException(
          "The transforms do not join: one ends on an image of "
              + Placement.describe(target())
              + ", and the next starts from one of "
              + Placement.describe(next.source())
              + ". Check their order.");
    }
    List<Link> all = new ArrayList<>(links);
    all.addAll(((Composition) next).links);
    return new Composition(all);
  }

  @Override
  public Composition inverse() {
    List<Link> reversed = new ArrayList<>();
    for (Link link : links) {
      reversed.add(0, new Link(link.transform, !link.inverse));
    }
    return new Composition(reversed);
  }

  @Override
  public Geometry source() {
    return links.get(0).source();
  }

  @Override
  public Geometry target() {
    return links.get(links.size() - 1).target();
  }

  @Override
  public Image apply(Image image, Interpolation interpolation, double fill) {
    return Parallel.call(
        () -> TypedImages.deform(warp(image.geometry()), image, interpolation, fill));
  }

  @Override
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
  public Warp warp(Geometry input) {
    return warp(input, Placement.scaledLike(target(), place(input)));
  }

  /** The way from an input's pixels to a grid that covers the target at any resolution. */
  public Warp warp(Geometry input, Geometry output) {
    Affine inputToSource = place(input).then(source().indexToWorld());
    return warp(
        input,
        inputToSource,
        output,
        Placement.covering(output, target()).then(target().indexToWorld()));
  }

  /** The way between two grids that have the source's and the target's calibrated coordinates. */
  public Warp warpInPlace(Geometry input, Geometry output) {
    return warp(input, input.indexToWorld(), output, output.indexToWorld());
  }

  /** The way from an input's pixels to those of another image that shows the target. */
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
  public Warp warp(Geometry input, Affine inputToSource, Geometry output, Affine outputToTarget) {
    return new Warp(
        input,
        output,
        () -> PointMap.of(outputToTarget).then(targetToSource()).then(inputToSource.inverse()),
        () -> PointMap.of(inputToSource).then(sourceToTarget.get()).then(outputToTarget.inverse()));
  }

  /** The pre-alignments alone, from the target's positions to the source's. */
  public Affine prealignment() {
    Affine map = Affine.identity(source().dimensions());
    for (int i = links.size() - 1; i >= 0; i--) {
      Link link = links.get(i);
      map =
          map.then(
              link.inverse
                  ? link.transform.prealignment().inverse()
                  : link.transform.prealignment());
      map =
          i > 0 ? map.then(Placement.worldToWorld(link.source(), links.get(i - 1).target())) : map;
    }
    return map;
  }

  /** As one transform, with the target as its reference. */
  public DeformationMap joined() {
    if (links.size() == 1 && !links.get(0).inverse) {
      return links.get(0).transform;
    }
    boolean large = links.stream().anyMatch(link -> !link.transform.details().isEmpty());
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
