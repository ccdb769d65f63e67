package org.diffeoj.io.exchange;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Orientations;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * A transform for ITK, ANTs, Slicer and transformix, all of which map fixed positions to moving
 * ones.
 */
public record ItkExport(Composition chain, Affine linear, ItkView fixed, ItkView moving) {
  /** With {@code inverse}, the template is the fixed image. */
  public static ItkExport of(DeformationMap transform, boolean inverse, String unit) {
    Composition chain = inverse ? Composition.of(transform).inverse() : Composition.of(transform);
    ItkView fixed = ItkView.of(chain.target(), unit);
    ItkView moving = ItkView.of(chain.source(), unit);
    Affine ours = inverse ? transform.prealignment().inverse() : transform.prealignment();
    return new ItkExport(
        chain, fixed.fromWorld().inverse().then(ours).then(moving.fromWorld()), fixed, moving);
  }

  public void affine(Path file) {
    requireName(file, "An affine transform", ".mat", ".txt", ".tfm");
    try {
      ItkAffines.write(linear, file);
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  /** The displacement field: x + u(x) lies in the moving image. */
  public void field(Path file) {
    requireName(file, "A displacement field", ".nii", ".nii.gz", ".nrrd", ".mha");
    Geometry grid =
        FileNames.extension(file).startsWith(".nii")
            ? rectangular(fixed.geometry())
            : fixed.geometry();
    int d = grid.dimensions();
    // With the same grid at both ends, a pixel's origin less its own index is its vector, in
    // pixels.
    Affine toItk = grid.indexToWorld();
    Warp warp =
        chain.warp(
            grid,
            toItk.then(moving.fromWorld().inverse()),
            grid,
            toItk.then(fixed.fromWorld().inverse()));
    Layout layout = Layout.floats(grid, Arrays.copyOf(new String[] {"x", "y", "z"}, d));
    try (PlaneWriter writer = ImageFiles.writer(layout, file)) {
      for (int z = 0; z < layout.slices(); z++) {
        float[][] vectors = warp.origins(z);
        for (int i = 0; i < vectors[0].length; i++) {
          int y = i / layout.width();
          double[] steps = {
            (double) vectors[0][i] - i % layout.width(),
            (double) vectors[1][i] - y,
            d == 3 ? (double) vectors[2][i] - z : 0
          };
          for (int a = 0; a < d; a++) {
            vectors[a][i] =
                (float)
                    (toItk.get(a, 0) * steps[0]
                        + toItk.get(a, 1) * steps[1]
                        + toItk.get(a, 2) * steps[2]);
          }
        }
        Arrays.stream(vectors).forEach(writer::write);
      }
    }
  }

  /** The parameters for transformix: of the field at a path, or without one of the affine part. */
  public void transformix(Path file, @Nullable Path field) {
    Geometry grid = fixed.geometry();
    int d = grid.dimensions();
    List<String> lines =
        new ArrayList<>(
            field == null
                ? List.of(
                    "Transform \"AffineTransform\"",
                    "NumberOfParameters " + (d * d + d),
                    "TransformParameters " + ItkAffines.words(ItkAffines.parameters(linear)),
                    "CenterOfRotationPoint " + ItkAffines.words(new double[d]))
                : List.of(
                    "Transform \"DeformationFieldTransform\"",
                    "NumberOfParameters 0",
                    "DeformationFieldFileName \"" + field.toAbsolutePath() + "\"",
                    "DeformationFieldInterpolationOrder 1"));
    lines.addAll(
        List.of(
            "InitialTransformParametersFileName \"NoInitialTransform\"",
            "HowToCombineTransforms \"Compose\"",
            "FixedImageDimension " + d,
            "MovingImageDimension " + d,
            "FixedInternalImagePixelType \"float\"",
            "MovingInternalImagePixelType \"float\"",
            "Size " + grid.toString().replace(" x ", " "),
            "Index" + " 0".repeat(d),
            "Spacing " + ItkAffines.words(grid.spacing()),
            "Origin " + ItkAffines.words(grid.origin()),
            // elastix lists one axis after the other.
            "Direction "
                + ItkAffines.words(
                    IntStream.range(0, d * d)
                        .mapToDouble(i -> grid.direction()[i % d * d + i / d])
                        .toArray()),
            "UseDirectionCosines \"true\"",
            "ResampleInterpolator \"FinalBSplineInterpolator\"",
            "FinalBSplineInterpolationOrder 1",
            "Resampler \"DefaultResampler\"",
            "DefaultPixelValue 0",
            "ResultImageFormat \"nrrd\"",
            "ResultImagePixelType \"float\""));
    try {
      Files.write(file, lines.stream().map(line -> "(" + line + ")").toList());
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  /** A grid with right angles that holds a tilted one, since ITK opens no other as NIfTI. */
  private static Geometry rectangular(Geometry grid) {
    if (grid.dimensions() == 2 || !Orientations.isSheared(grid.indexToWorld())) {
      return grid;
    }
    double[] turn = Orientations.quaternion(grid.indexToWorld());
    Geometry turned = grid.withDirection(Orientations.rotation(turn[0], turn[1], turn[2]).matrix());
    Affine toTurned = grid.indexToWorld().then(turned.indexToWorld().inverse());
    double[] least = new double[3];
    double[] greatest = new double[3];
    for (int i = 0; i < 9; i++) {
      double span = toTurned.get(i / 3, i % 3) * (grid.size()[i % 3] - 1);
      (span < 0 ? least : greatest)[i / 3] += span;
    }
    return Placement.crop(turned, Placement.interval(Region.around(least, greatest, 1)));
  }

  private static void requireName(Path file, String what, String... extensions) {
    if (!List.of(extensions).contains(FileNames.extension(file))) {
      throw new InputException(
          what
              + " for ITK cannot be saved as '"
              + file.getFileName()
              + "'. Its name must end in "
              + String.join(" or ", extensions)
              + ".");
    }
  }
}
