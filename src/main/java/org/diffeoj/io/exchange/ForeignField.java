package org.diffeoj.io.exchange;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.NoSuchElementException;
import java.util.Scanner;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.imagej.Images;
import org.diffeoj.interpolation.Cell;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.hdf5.Hdf5File.ItkTransform;
import org.diffeoj.io.nifti.NiftiFormat;
import org.diffeoj.io.raw.Nrrd;
import org.diffeoj.map.field.Displacing;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/**
 * A displacement field of another program: a vector at each pixel of a grid, linear between them.
 */
record ForeignField(Geometry grid, float[][] vectors) implements Displacing {
  /** From any image format, with one channel for each axis. */
  static ForeignField ofItk(Path file, int d) throws IOException {
    if (new Nrrd().isModelingField(file)) {
      throw new InputException(
          "'"
              + file
              + "' is a field of the other direction, from the moving image to the fixed one. In Slicer, convert it to a grid transform on the fixed image, and save that.");
    }
    ImagePlus image = ImageFiles.open(file);
    Image read = Images.frame(image, 0);
    if (read.geometry().dimensions() != d
        || read.channels().size() != d
        || image.getBitDepth() != 32
        || image.getNFrames() > 1) {
      throw new InputException(
          "'"
              + file
              + "' is no "
              + d
              + "D displacement field of ITK, which has a vector of "
              + d
              + " floats in each pixel. Check which files belong together.");
    }
    float[][] vectors = new float[d][];
    Arrays.setAll(vectors, c -> Pixels.toFloats(read, c));
    if (new NiftiFormat().holdsRasVectors(file)) {
      Fields.scale(-1, vectors[0], vectors[0]);
      Fields.scale(-1, vectors[1], vectors[1]);
    }
    return new ForeignField(ItkView.of(read.geometry(), "auto").geometry(), vectors);
  }

  /** Its fixed parameters are the grid's size, origin, spacing and direction. */
  static ForeignField of(Path file, ItkTransform stored, int d) {
    double[] grid = stored.fixed();
    double[] values = stored.parameters();
    if (grid.length != d * (d + 3)
        || d * Arrays.stream(grid, 0, d).reduce(1, (a, b) -> a * b) != values.length) {
      throw new InputException(
          "'"
              + file
              + "' holds no "
              + d
              + "D displacement field. Check which files belong together.");
    }
    float[][] vectors = new float[d][values.length / d];
    for (int i = 0; i < values.length; i++) {
      vectors[i % d][i / d] = (float) values[i];
    }
    return new ForeignField(
        Geometry.of(Arrays.stream(grid, 0, d).mapToInt(size -> (int) size).toArray())
            .withOrigin(Arrays.copyOfRange(grid, d, 2 * d))
            .withSpacing("mm", Arrays.copyOfRange(grid, 2 * d, 3 * d))
            .withDirection(Arrays.copyOfRange(grid, 3 * d, grid.length)),
        vectors);
  }

  /**
   * In pixels. The file lists, for x and then for y, where each pixel of the target lies in the
   * source.
   */
  static ForeignField ofBunwarpj(Path file) throws IOException {
    try (Scanner in = new Scanner(file, StandardCharsets.ISO_8859_1)) {
      in.useDelimiter("[\\s=]+");
      int[] size = new int[2];
      for (int a = 0; a < 2; a++) {
        in.next();
        size[a] = Integer.parseInt(in.next());
      }
      if (Math.min(size[0], size[1]) < 1 || 4.0 * size[0] * size[1] > Files.size(file)) {
        throw FileErrors.truncated(file);
      }
      Geometry grid = Geometry.of(size);
      float[][] vectors = grid.grid().newVectorField();
      for (int a = 0; a < 2; a++) {
        in.next("XY".substring(a, a + 1));
        in.nextLine();
        for (int i = 0; i < vectors[a].length; i++) {
          vectors[a][i] =
              (float) (Double.parseDouble(in.next()) - (a == 0 ? i % size[0] : i / size[0]));
        }
      }
      return new ForeignField(grid, vectors);
    } catch (NoSuchElementException | NumberFormatException e) {
      throw FileErrors.damaged(file, "it is cut short, or holds text among its numbers");
    }
  }

  /** Beyond the grid, the vector is that at its edge. */
  @Override
  public void displace(double[][] points) {
    Affine toIndex = grid.indexToWorld().inverse();
    Grid pixels = grid.grid();
    Parallel.points(
        points[0].length,
        (from, to) -> {
          Cell cell = new Cell(pixels);
          float[] at = new float[3];
          for (int i = from; i < to; i++) {
            double[] index =
                toIndex.apply(points[0][i], points[1][i], points[points.length - 1][i]);
            for (int a = 0; a < index.length; a++) {
              at[a] = (float) Math.max(0, Math.min(pixels.size(a) - 1, index[a]));
            }
            cell.moveTo(at[0], at[1], at[2]);
            for (int a = 0; a < index.length; a++) {
              points[a][i] += cell.trilinear(vectors[a]);
            }
          }
        });
  }

  /** Whether the grid reaches the corners of an image, give or take a pixel of each. */
  boolean covers(Geometry image) {
    Affine toIndex = image.indexToWorld().then(grid.indexToWorld().inverse());
    int d = image.dimensions();
    return IntStream.range(0, 1 << d)
        .allMatch(
            corner -> {
              double[] at =
                  toIndex.apply(
                      IntStream.range(0, d)
                          .mapToDouble(a -> (corner >> a & 1) == 0 ? 1 : image.size()[a] - 2)
                          .toArray());
              return IntStream.range(0, d)
                  .allMatch(a -> at[a] >= -1.5 && at[a] <= grid.size()[a] + 0.5);
            });
  }
}
