package org.diffeoj.io.exchange;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.hdf5.Hdf5File;
import org.diffeoj.io.hdf5.Hdf5File.ItkTransform;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Sampled;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.field.PointMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/** Other programs' transforms as ours. */
public final class Imports {
  private Imports() {}

  /**
   * Reads and joins them.
   *
   * @param files as antsApplyTransforms takes them: a position in the reference goes through the
   *     first one first
   * @param unit see {@link ItkView#of}
   */
  public static DeformationMap read(
      List<Path> files, Geometry reference, Geometry template, String unit, Consumer<String> warn) {
    int d = reference.dimensions();
    if (template.dimensions() != d) {
      throw new InputException(
          "The reference is "
              + d
              + "D, but the template is not. Give the two images that were registered.");
    }
    List<PointMap> steps = new ArrayList<>();
    Affine linear = Affine.identity(d);
    ForeignField first = null;
    String lengths = unit;
    for (Path file : files) {
      for (Step step : steps(file, reference)) {
        ForeignField field = step.field();
        if (field != null && steps.isEmpty()) {
          lengths = step.inPixels() ? "pixel" : unitOf(file, field, reference, unit);
        }
        first = first == null ? field : first;
        linear = linear.then(step.affine());
        steps.add(
            field == null
                ? PointMap.of(step.affine())
                : PointMap.of(step.affine(), field, step.affine()));
      }
    }
    ItkView fixed = ItkView.of(reference, lengths);
    ItkView moving = ItkView.of(template, lengths);
    Stream.of(
            fixed.caveat("reference"),
            moving.caveat("template"),
            first == null && unit.equals("auto") && !reference.unit().equals("mm")
                ? fixed.advice("reference")
                : Optional.<String>empty())
        .flatMap(Optional::stream)
        .forEach(warn);
    DeformationMap transform =
        first == null
            ? new DeformationMap(
                reference,
                template,
                fixed.fromWorld().then(linear).then(moving.fromWorld().inverse()),
                Velocity.zero(reference))
            : sampled(fixed, moving, first, steps.stream().reduce(PointMap::then).orElseThrow());
    TransformFile.requirePlausible(files.get(0), transform);
    if (first != null && !(transform.jacobianRange().min() > 0)) {
      warn.accept(
          "The imported map folds, so its inverse, and points that are carried onto the reference, are wrong there. Register with it as the start to get one that does not.");
    }
    return transform;
  }

  /** An affine map, or else the identity and a field. */
  private record Step(Affine affine, @Nullable ForeignField field, boolean inPixels) {}

  private static List<Step> steps(Path file, Geometry reference) {
    int d = reference.dimensions();
    try {
      byte[] start = ImageFormat.start(file);
      if (Hdf5File.recognises(start)) {
        return stepsOfHdf5(file, d);
      }
      if (ItkAffines.recognises(file, start)) {
        return List.of(new Step(ItkAffines.read(file, d), null, false));
      }
      boolean raw = isBunwarpj(file, start, reference);
      ForeignField field = raw ? ForeignField.ofBunwarpj(file) : ForeignField.ofItk(file, d);
      if (raw && !Arrays.equals(field.grid().size(), reference.size())) {
        throw new InputException(
            "'"
                + file
                + "' is for a target of "
                + field.grid()
                + " pixels, but the reference has "
                + reference
                + ". Check which image is which.");
      }
      return List.of(new Step(Affine.identity(d), field, raw));
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  /** The last of a composite comes first. */
  private static List<Step> stepsOfHdf5(Path file, int d) {
    List<Step> steps = new ArrayList<>();
    for (ItkTransform part : Hdf5File.itkTransforms(file)) {
      if (part.name().contains("DisplacementField")) {
        steps.add(0, new Step(Affine.identity(d), ForeignField.of(file, part, d), false));
      } else if (!part.name().startsWith("Composite")) {
        steps.add(
            0,
            new Step(ItkAffines.invertible(file, ItkAffines.affine(file, part, d)), null, false));
      }
    }
    if (steps.isEmpty()) {
      throw FileErrors.damaged(file, "it holds no transform");
    }
    return steps;
  }

  private static DeformationMap sampled(
      ItkView fixed, ItkView moving, ForeignField field, PointMap map) {
    double finest = Arrays.stream(field.grid().spacing()).min().orElseThrow();
    int[] steps =
        Arrays.stream(fixed.geometry().spacing())
            .mapToInt(pixel -> (int) Math.max(1, finest / pixel / 4))
            .toArray();
    return Sampled.transform(
        fixed.image(),
        moving.image(),
        steps,
        PointMap.of(fixed.fromIndex()).then(map).then(moving.fromWorld().inverse())::applyToEach,
        null);
  }

  /** A field's own grid tells in which lengths ITK saw the reference. */
  private static String unitOf(Path file, ForeignField field, Geometry reference, String given) {
    List<String> candidates =
        given.equals("auto") ? List.of("auto", "mm", "own", "pixel") : List.of(given);
    return candidates.stream()
        .filter(unit -> field.covers(ItkView.of(reference, unit).geometry()))
        .min(
            Comparator.comparingDouble(
                unit -> -ItkView.of(reference, unit).geometry().spacing()[0]))
        .orElseThrow(
            () ->
                new InputException(
                    "The field in '"
                        + file
                        + "', of "
                        + Placement.describe(field.grid())
                        + ", does not cover the reference of "
                        + Placement.describe(reference)
                        + ". Give the fixed image of that registration as the reference."));
  }

  private static boolean isBunwarpj(Path file, byte[] start, Geometry reference) {
    String text = new String(start, StandardCharsets.ISO_8859_1);
    if (text.startsWith("Intervals")) {
      throw new InputException(
          "'"
              + file
              + "' is bUnwarpJ's elastic transformation. Convert it to a raw one in bUnwarpJ's I/O menu.");
    }
    if (text.contains("(Transform ")) {
      throw new InputException(
          "'"
              + file
              + "' is in a format that DiffeoJ does not read. Have its program write a displacement field: transformix -def all, or antsApplyTransforms -o [field.nii.gz,1].");
    }
    return text.startsWith("Width=") && reference.dimensions() == 2;
  }
}
