package org.diffeoj.engine.prepare;

import java.util.Arrays;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/**
 * What is registered. No pixel is held here but by the caller's images.
 *
 * @param referenceMask zero or NaN where the reference is to be ignored
 * @param referencePoints landmarks, in the reference's calibrated coordinates
 * @param labels none, or the reference's and the template's
 * @param placement from the reference's positions to the template's, if the user has laid it there
 */
public record Inputs(
    Image reference,
    Image template,
    @Nullable Image referenceMask,
    @Nullable Image templateMask,
    List<double[]> referencePoints,
    List<double[]> templatePoints,
    List<Image> labels,
    @Nullable Affine placement) {
  /** Two images, with neither masks nor landmarks. */
  public Inputs(Image reference, Image template) {
    this(reference, template, null, null, List.of(), List.of(), List.of(), null);
  }

  /** With the template as the reference. */
  public Inputs swapped() {
    return new Inputs(
        template,
        reference,
        templateMask,
        referenceMask,
        templatePoints,
        referencePoints,
        labels.isEmpty() ? labels : List.of(labels.get(1), labels.get(0)),
        placement == null ? null : placement.inverse());
  }

  /** Refuses what cannot be registered. It reads no pixel. */
  void check(Settings settings) {
    Protocol protocol = Protocol.of(settings);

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
    checkSize(referenceMask, fixed, "reference mask");
    checkSize(templateMask, moving, "template mask");
    if (!labels.isEmpty()) {
      checkSize(labels.get(0), fixed, "reference's label image");
      checkSize(labels.get(1), moving, "template's label image");
    }
    checkOptions(settings);
  }

  private void checkOptions(Settings settings) {
    int channels = reference.channels().size();
    if (settings.similarity() == Similarity.LABELS && (channels > 1 || !labels.isEmpty())) {
      throw new InputException(
          "The similarity labels takes two label images of one channel, and no further labels. Choose a channel, or another similarity.");
    }
    if (settings.weights().length > 0 && settings.weights().length != channels) {
      throw new InputException(
          "There are "
              + settings.weights().length
              + " weights, but "
              + channels
              + " channel(s) are compared. Give one for each, or set channel.");
    }
    if (reference.geometry().dimensions() == 2 && settings.axes().equals("z")) {
      throw new InputException(
          "The images are 2D, so nothing can move along z. Choose the axes x or y.");
    }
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

  private static void checkSize(@Nullable Image mask, Geometry image, String role) {
    if (mask != null && !Arrays.equals(mask.geometry().size(), image.size())) {
      throw new InputException(
          "The "
              + role
              + " is "
              + mask.geometry()
              + ", but the image is "
              + image
              + ". Make them the same size.");
    }
  }
}
