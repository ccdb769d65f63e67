package org.diffeoj.engine.prepare;

import java.util.List;
import java.util.Objects;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.kernel.KernelChoice;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/** The first stage: it checks and reads the images, and resolves the settings into a plan. */
public record Preparation(Plan plan, ImagePair images) {
  /** About how much longer a solve takes with the transport equations. */
  private static final int TRANSPORT_COST = 20;

  /** Plans for a heap of so many bytes. */
  public static Preparation prepare(Inputs inputs, Settings given, long heap) {
    return prepare(inputs, given, heap, new SharedReference());
  }

  public static Preparation prepare(
      Inputs inputs, Settings given, long heap, SharedReference shared) {
    return prepare(inputs, given, heap, shared, Protocol.of(given));
  }

  /** Plans by one block of a large image. */
  public static Preparation ofBlock(Inputs inputs, Settings given) {
    return prepare(
        inputs, given, Long.MAX_VALUE, new SharedReference(), Protocol.of(given).forBlocks());
  }

  private static Preparation prepare(
      Inputs inputs, Settings given, long heap, SharedReference shared, Protocol protocol) {
    inputs.check(given);
    Settings settings =
        new Schedule(
                Lattice.of(inputs.reference().geometry().grid()),
                Footprint.fitted(inputs, given, heap))
            .sized();
    Landmarks landmarks = Landmarks.of(inputs, settings);
    announce(inputs, settings);
    ImagePair images;
    if (settings.similarity() == Similarity.LABELS) {
      LabelCodes codes = new LabelCodes(inputs.reference(), inputs.template());
      images =
          paired(
                  inputs,
                  protocol,
                  PreparedImage.ofLabels(
                      inputs.reference().geometry(), inputs.referenceMask(), codes, 0),
                  PreparedImage.ofLabels(
                      inputs.template().geometry(), inputs.templateMask(), codes, 1),
                  landmarks)
              .withLabels(codes, inputs);
    } else {
      images =
          paired(
                  inputs,
                  protocol,
                  shared.get(() -> reference(inputs, protocol, List.of())),
                  template(inputs, protocol, List.of()),
                  landmarks)
              .weighted(settings.weights());
      images =
          inputs.labels().isEmpty()
              ? images
              : images.withLabels(
                  new LabelCodes(inputs.labels().get(0), inputs.labels().get(1)), inputs);
    }
    Plan plan =
        new Plan(
            settings,
            images.fixed().ranges(),
            images.moving().ranges(),
            0,
            0,
            List.of(),
            List.of());
    while (showsMostlyNoise(plan, images)) {
      plan = plan.withHalvings(plan.halvings() + 1);
    }
    return new Preparation(plan, images);
  }

  /** Whether the finest level would only add noise, or a camera's pattern, to a coarser one. */
  private static boolean showsMostlyNoise(Plan plan, ImagePair images) {
    if (images.hasLabels()
        || !plan.protocol().inexact()
        || plan.settings().hessian() != Hessian.POINTWISE) {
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

  /** Reads a block under a plan that was made before. */
  public static ImagePair read(Plan plan, Inputs inputs) {
    Protocol protocol = plan.protocol().forBlocks();
    inputs.check(plan.settings());
    announce(inputs, plan.settings());
    return paired(
            inputs,
            protocol,
            reference(inputs, protocol, plan.referenceRanges()),
            template(inputs, protocol, plan.templateRanges()),
            Landmarks.of(inputs, plan.settings()))
        .weighted(plan.settings().weights());
  }

  private static void announce(Inputs inputs, Settings settings) {
    double pixels = inputs.reference().geometry().pixels();
    KernelChoice.expect(settings.hessian() == Hessian.POINTWISE ? pixels : TRANSPORT_COST * pixels);
  }

  private static PreparedImage reference(Inputs in, Protocol protocol, List<ValueRange> ranges) {
    return PreparedImage.read(in.reference(), in.referenceMask(), "reference", protocol, ranges);
  }

  private static PreparedImage template(Inputs in, Protocol protocol, List<ValueRange> ranges) {
    return PreparedImage.read(in.template(), in.templateMask(), "template", protocol, ranges);
  }

  private static ImagePair paired(
      Inputs inputs,
      Protocol protocol,
      PreparedImage reference,
      PreparedImage template,
      Landmarks landmarks) {
    Geometry fixed = reference.geometry();
    Geometry moving = template.geometry();
    Affine placed =
        protocol.periodic()
            ? fixed.indexToAxes().inverse().then(moving.indexToAxes())
            : fixed
                .axesToWorld()
                .then(Objects.requireNonNullElse(inputs.placement(), unitChange(fixed, moving)))
                .then(moving.axesToWorld().inverse());
    ImagePair images = new ImagePair(reference, template, landmarks, placed);
    return protocol.inexact() ? Stripes.removed(images) : images;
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
