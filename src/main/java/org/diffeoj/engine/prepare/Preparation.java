package org.diffeoj.engine.prepare;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.map.Affine;
import org.diffeoj.map.Pixels;
import org.diffeoj.map.Units;
import org.diffeoj.map.ValueRange;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/** The first stage: it checks and reads the images, and resolves the settings into a plan. */
public record Preparation(Plan plan, ImagePair images) {
  /** Plans for a heap of so many bytes. */
  public static Preparation prepare(Inputs inputs, Settings given, long heap) {
    Protocol protocol = Protocol.of(given);
    inputs.check(protocol);
    Settings settings =
        new Schedule(
                Lattice.of(inputs.reference().geometry().grid()),
                Footprint.fitted(inputs, given, heap))
            .sized();
    Landmarks landmarks = Landmarks.of(inputs, settings);
    List<Raster> reference =
        read(inputs.reference(), inputs.referenceMask(), "reference", protocol);
    List<Raster> template = read(inputs.template(), inputs.templateMask(), "template", protocol);
    Plan plan =
        new Plan(
            settings, ranges(reference, protocol), ranges(template, protocol), 0, 0, List.of());
    ImagePair images = scaled(plan, inputs, reference, template, landmarks);
    while (showsMostlyNoise(plan, images)) {
      plan = plan.withHalvings(plan.halvings() + 1);
    }
    return new Preparation(plan, images);
  }

  /** Whether the finest level would only add noise, or a camera's pattern, to a coarser one. */
  private static boolean showsMostlyNoise(Plan plan, ImagePair images) {
    if (!plan.protocol().inexact() || plan.settings().hessian() != Hessian.POINTWISE) {
      return false;
    }
    double cell = plan.schedule(images).cell();
    double scale = ImagePair.scale(images.placed());
    double side =
        Math.min(
            Box.of(images.referenceLattice()).meanSide(),
            Box.of(images.templateLattice()).meanSide() / scale);
    return side / cell > Math.sqrt(2) * Tuning.in(images.placed().dimensions()).trialCells()
        && images.isNoisy(cell);
  }

  /** Reads images, or a region of them, under a plan that was made before. */
  public static ImagePair read(Plan plan, Inputs inputs) {
    Protocol protocol = plan.protocol();
    inputs.check(protocol);
    return scaled(
        plan,
        inputs,
        read(inputs.reference(), inputs.referenceMask(), "reference", protocol),
        read(inputs.template(), inputs.templateMask(), "template", protocol),
        Landmarks.of(inputs, plan.settings()));
  }

  private static List<Raster> read(
      Image image, @Nullable Image mask, String role, Protocol protocol) {
    float[] counts = mask == null ? null : Pixels.toFloats(mask, 0);
    List<Raster> channels = new ArrayList<>();
    for (int c = 0; c < image.channels().size(); c++) {
      Raster raw = Intensities.read(image, c, counts, role);
      channels.add(protocol.smoothed() ? Intensities.smoothed(raw) : CanvasFill.removed(raw));
    }
    return channels;
  }

  private static List<ValueRange> ranges(List<Raster> channels, Protocol protocol) {
    return channels.stream()
        .map(c -> protocol.smoothed() ? ValueRange.of(c.values()) : Intensities.clippedRange(c))
        .toList();
  }

  private static ImagePair scaled(
      Plan plan,
      Inputs inputs,
      List<Raster> reference,
      List<Raster> template,
      Landmarks landmarks) {
    Geometry fixed = inputs.reference().geometry();
    Geometry moving = inputs.template().geometry();
    Affine placed =
        plan.protocol().periodic()
            ? fixed.indexToAxes().inverse().then(moving.indexToAxes())
            : fixed
                .axesToWorld()
                .then(unitChange(fixed, moving))
                .then(moving.axesToWorld().inverse());
    List<Pyramid> fixedChannels = pyramids(reference, plan.referenceRanges());
    List<Pyramid> movingChannels = pyramids(template, plan.templateRanges());
    for (int c = 0; c < reference.size() && plan.protocol().inexact(); c++) {
      Stripes.remove(fixedChannels.get(c).finest(), movingChannels.get(c).finest());
    }
    return new ImagePair(fixed, moving, fixedChannels, movingChannels, landmarks, placed);
  }

  private static List<Pyramid> pyramids(List<Raster> channels, List<ValueRange> ranges) {
    return IntStream.range(0, channels.size())
        .mapToObj(c -> new Pyramid(Intensities.scale(channels.get(c), ranges.get(c))))
        .toList();
  }

  /** Where only one image is calibrated, the best guess is that their pixels are alike. */
  private static Affine unitChange(Geometry reference, Geometry template) {
    double factor =
        Units.comparable(reference.unit(), template.unit())
            ? Units.factor(reference.unit(), template.unit())
            : template.spacing()[0] / reference.spacing()[0];
    return Affine.scaling(reference.dimensions(), factor);
  }
}
