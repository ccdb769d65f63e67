package org.diffeoj.engine.prepare;

import java.util.Arrays;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/**
 * What is registered. No pixel is held here but by the caller's images.
 *
 * @param referenceMask zero or NaN where the reference is to be ignored
 * @param referencePoints landmarks, in the reference's calibrated coordinates
 */
public record Inputs(
    Image reference,
    Image template,
    @Nullable Image referenceMask,
    @Nullable Image templateMask,
    List<double[]> referencePoints,
    List<double[]> templatePoints) {
  /** Two images, with neither masks nor landmarks. */
  public Inputs(Image reference, Image template) {
    this(reference, template, null, null, List.of(), List.of());
  }

  /** With the template as the reference. */
  public Inputs swapped() {
    return new Inputs(
        template, reference, templateMask, referenceMask, templatePoints, referencePoints);
  }

  /** Refuses what cannot be registered. It reads no pixel. */
  void check(Protocol protocol) {

    Geometry fixed = reference.geometry();
    Geometry moving = template.geometry();
    if (fixed.dimensions() != moving.dimensions()) {
      throw new InputException(
          "The reference is "
              + fixed.dimensions()
              + "D and the template is "
              + moving.dimensions()
              + "D. Register two 2D images or two stacks.");
    }
    if (reference.channels().size() != template.channels().size()) {
      throw new InputException(
          "The reference has "
              + reference.channels().size()
              + " channels and the template has "
              + template.channels().size()
              + ". Choose one channel of each.");
    }
    if (protocol.periodic() && !Arrays.equals(fixed.size(), moving.size())) {
      throw new InputException(
          "Preset paper needs images of equal size, not "
              + fixed
              + " and "
              + moving
              + ". Crop them, or use the standard preset.");
    }
    checkSpacing(fixed, "reference");
    checkSpacing(moving, "template");
    checkMask(referenceMask, fixed, "reference");
    checkMask(templateMask, moving, "template");
  }

  /** Beyond these bounds, lengths and volumes do not fit a float. */
  private static void checkSpacing(Geometry image, String role) {
    double[] spacing = Arrays.stream(image.spacing()).sorted().toArray();
    double longest = spacing[spacing.length - 1];
    if (spacing[0] < 1e-12 || longest > 1e12 || longest > 1e6 * spacing[0]) {
      throw new InputException(
          "The "
              + role
              + "'s pixel size, "
              + Arrays.toString(image.spacing())
              + " "
              + image.unit()
              + ", cannot be right. Correct its calibration.");
    }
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
