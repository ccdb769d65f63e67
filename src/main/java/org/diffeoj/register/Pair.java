package org.diffeoj.register;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.settings.Preset;
import org.diffeoj.transform.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Pixels;
import org.diffeoj.transform.Units;
import org.jspecify.annotations.Nullable;

/**
 * The two images, scaled and masked, with their landmarks.
 *
 * @param placed maps reference positions to template positions as the images' geometries have it
 */
record Pair(List<Pyramid> reference, List<Pyramid> template, Landmarks landmarks, Affine placed) {
  /** Refuses what cannot be registered. It reads no pixel. */
  static void check(Registration job) {
    Geometry reference = job.reference.geometry();
    Geometry template = job.template.geometry();
    if (reference.dimensions() != template.dimensions()) {
      throw new InputException(
          "The reference is "
              + reference.dimensions()
              + "D and the template is "
              + template.dimensions()
              + "D. Register two 2D images or two stacks.");
    }
    if (job.reference.channels().size() != job.template.channels().size()) {
      throw new InputException(
          "The reference has "
              + job.reference.channels().size()
              + " channels and the template has "
              + job.template.channels().size()
              + ". Choose one channel of each.");
    }
    if (job.settings.preset() == Preset.PAPER
        && !Arrays.equals(reference.size(), template.size())) {
      throw new InputException(
          "Preset paper needs images of equal size, not "
              + reference
              + " and "
              + template
              + ". Crop them, or use the standard preset.");
    }
    checkMask(job.referenceMask, reference, "reference");
    checkMask(job.templateMask, template, "template");
  }

  static Pair read(Registration job) {
    boolean paper = job.settings.preset() == Preset.PAPER;
    Geometry reference = job.reference.geometry();
    Geometry template = job.template.geometry();
    Landmarks landmarks = Landmarks.of(job);
    return new Pair(
        pyramids(job.reference, job.referenceMask, "reference", paper),
        pyramids(job.template, job.templateMask, "template", paper),
        landmarks,
        paper
            ? reference.indexToAxes().inverse().then(template.indexToAxes())
            : reference
                .axesToWorld()
                .then(unitChange(reference, template))
                .then(template.axesToWorld().inverse()));
  }

  /** How many of the template's units an alignment makes of one of the reference's. */
  static double scale(Affine alignment) {
    return Math.pow(Math.abs(alignment.determinant()), 1.0 / alignment.dimensions());
  }

  /** Whether either image shows nothing at all, and there are no landmarks to go by. */
  boolean isBlank() {
    return landmarks.count() == 0 && (isBlank(reference) || isBlank(template));
  }

  private static boolean isBlank(List<Pyramid> channels) {
    return channels.stream().allMatch(channel -> Intensities.isConstant(channel.finest()));
  }

  int channels() {
    return reference.size();
  }

  Lattice referenceLattice() {
    return reference.get(0).lattice();
  }

  Lattice templateLattice() {
    return template.get(0).lattice();
  }

  /** Where only one image is calibrated, the best guess is that their pixels are alike. */
  private static Affine unitChange(Geometry reference, Geometry template) {
    double factor =
        Units.comparable(reference.unit(), template.unit())
            ? Units.factor(reference.unit(), template.unit())
            : template.spacing()[0] / reference.spacing()[0];
    return Affine.scaling(reference.dimensions(), factor);
  }

  private static List<Pyramid> pyramids(
      Image image, @Nullable Image mask, String role, boolean paper) {
    float[] counts = mask == null ? null : Pixels.toFloats(mask, 0);
    List<Pyramid> pyramids = new ArrayList<>();
    for (int c = 0; c < image.channels().size(); c++) {
      Raster raw = Intensities.read(image, c, counts, role);
      pyramids.add(
          new Pyramid(
              paper
                  ? Intensities.smoothAndScale(raw)
                  : Intensities.clipAndScale(CanvasFill.removed(raw))));
    }
    return pyramids;
  }

  private static void checkMask(@Nullable Image mask, Geometry image, String role) {
    if (mask != null && !Arrays.equals(mask.geometry().size(), image.size())) {
      throw new InputException(
          "The "
              + role
              + " mask is "
              + mask.geometry()
              + ", but the image is "
              + image
              + ". Make them the same size.");
    }
  }
}
