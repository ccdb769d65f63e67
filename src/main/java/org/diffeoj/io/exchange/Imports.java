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
import org.diffeoj.map.Affine;
import org.diffeoj.map.Placement;
import org.diffeoj.map.PointMap;
import org.diffeoj.map.Sampled;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.Velocity;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Transform;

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
  public static Transform read(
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
      try {
        byte[] start = ImageFormat.start(file);
        if (ItkAffines.recognises(file, start)) {
          Affine affine = ItkAffines.read(file, d);
          linear = linear.then(affine);
          steps.add(PointMap.of(affine));
          continue;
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
        if (steps.isEmpty()) {
          lengths = raw ? "pixel" : unitOf(file, field, reference, unit);
        }
        first = first == null ? field : first;
        steps.add(PointMap.of(Affine.identity(d), field, Affine.identity(d)));
      } catch (IOException e) {
        throw FileErrors.reading(file, e);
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
    Transform transform =
        first == null
            ? new Transform(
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

  private static Transform sampled(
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
    if (text.startsWith("\u0089HDF") || text.contains("(Transform ")) {
      throw new InputException(
          "'"
              + file
              + "' is in a format that DiffeoJ does not read. Have its program write a displacement field: transformix -def all, or antsApplyTransforms -o [field.nii.gz,1].");
    }
    return text.startsWith("Width=") && reference.dimensions() == 2;
  }
}
