package org.diffeoj.io.exchange;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.map.Affine;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.Units;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Transform;

/** A transform in other tools' formats. Each writes to a path from {@link Outputs#reserve}. */
public final class Exports {
  private static final int DECIMALS = 10_000;

  private Exports() {}

  /** The displacement field of ITK, ANTs and Slicer: x + u(x) lies in the template, in LPS. */
  public static void itk(Transform transform, Path file) {
    if (!FileNames.extension(file).startsWith(".nii")) {
      throw new InputException(
          "An ITK field is a NIfTI file, so '"
              + file.getFileName()
              + "' must end in .nii or .nii.gz.");
    }
    Geometry reference = transform.reference();
    // ITK would convert a header in µm to mm, but not the vectors. So no other unit is named.
    String unit = Units.factor(reference.unit(), "mm") == 1 ? reference.unit() : Geometry.PIXEL;
    Quantity displacement = Quantity.displacement(transform);
    Layout layout =
        Layout.floats(
            reference.withSpacing(unit, reference.spacing()),
            displacement.names().toArray(new String[0]));
    float[][] planes = new float[layout.channels()][layout.planePixels()];
    try (PlaneWriter writer = ImageFiles.writer(layout, file)) {
      for (int z = 0; z < layout.slices(); z++) {
        displacement.plane(z, planes);
        for (float[] plane : planes) {
          writer.write(plane);
        }
      }
    }
  }

  /** bUnwarpJ's raw transformation: for each reference pixel, a position in template pixels. */
  public static void bunwarpj(Transform transform, Path file) {
    Geometry reference = transform.reference();
    Geometry template = transform.template();
    if (reference.dimensions() != 2) {
      throw new InputException(
          "bUnwarpJ is 2D, but this transform is 3D (" + reference + "). Export it for ITK.");
    }
    int width = reference.size()[0];
    int height = reference.size()[1];
    float[][] displacement = reference.grid().newVectorField();
    Quantity.displacement(transform).plane(0, displacement);
    Affine toPixels =
        Affine.scaling(2, Units.factor(reference.unit(), template.unit()))
            .then(template.indexToWorld().inverse());
    Affine still = reference.indexToWorld().then(toPixels);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("Width=" + width + "\nHeight=" + height + "\n");
      StringBuilder row = new StringBuilder();
      for (int a = 0; a < 2; a++) {
        out.write("\n" + "XY".charAt(a) + " Trans -----------------------------------\n");
        for (int y = 0, i = 0; y < height; y++) {
          Parallel.checkCancelled();
          row.setLength(0);
          for (int x = 0; x < width; x++, i++) {
            double start = still.get(a, 0) * x + still.get(a, 1) * y + still.shift(a);
            double moved =
                toPixels.get(a, 0) * displacement[0][i] + toPixels.get(a, 1) * displacement[1][i];
            appendFixed(start + moved, row.append(x == 0 ? "" : " "));
          }
          out.append(row.append('\n'));
        }
      }
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  /** With four decimals. String.format would take a minute over a large image. */
  private static void appendFixed(double value, StringBuilder text) {
    long units = Math.round(Math.abs(value) * DECIMALS);
    text.append(value < 0 && units > 0 ? "-" : "").append(units / DECIMALS);
    int point = text.length();
    text.append(DECIMALS + units % DECIMALS).setCharAt(point, '.');
  }
}
