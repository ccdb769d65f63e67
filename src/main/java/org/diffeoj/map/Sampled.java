package org.diffeoj.map;

import java.util.Arrays;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.field.Displacing;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/** Any smooth map as a transform: a linear part, and a spline through what remains on a lattice. */
public final class Sampled {
  /** The nodes beyond the image, over which the periodic spline forgets the opposite side. */
  private static final int MARGIN = 5;

  private Sampled() {}

  /**
   * Pixels between the nodes that hold all of a solved map's detail; fewer along axes whose pixels
   * are long.
   */
  public static int[] steps(Geometry image) {
    double[] spacing = image.spacing();
    double step = (spacing.length == 2 ? 8 : 4) * Arrays.stream(spacing).min().orElseThrow();
    return Arrays.stream(spacing)
        .mapToInt(own -> (int) Math.max(1, Math.round(step / own)))
        .toArray();
  }

  /**
   * The transform that reproduces a map.
   *
   * @param map takes indices of the reference, in place, to positions in the template
   * @param linear the pre-alignment; without one, that which is nearest to the map
   */
  public static DeformationMap transform(
      Geometry reference, Geometry template, int[] steps, Displacing map, @Nullable Affine linear) {
    int d = steps.length;
    int[] nodes = new int[d];
    double[] spacing = new double[d];
    double[] first = new double[d];
    Arrays.setAll(nodes, a -> (reference.size()[a] + steps[a] - 2) / steps[a] + 1 + 2 * MARGIN);
    Arrays.setAll(spacing, a -> steps[a] * reference.spacing()[a]);
    Arrays.setAll(first, a -> -MARGIN * spacing[a]);
    FileErrors.requireMemory(
        "A map of " + reference + " pixels", 16 * d * Geometry.of(nodes).pixels());
    Grid grid = Geometry.of(nodes).withSpacing(reference.unit(), spacing).grid();
    double[][] points = new double[d][grid.points()];
    for (int a = 0; a < d; a++) {
      for (int i = 0; i < grid.points(); i++) {
        points[a][i] = steps[a] * (double) (node(grid, a, i) - MARGIN);
      }
    }
    map.displace(points);
    Affine axesToTemplate =
        linear == null ? nearest(grid, first, points) : reference.axesToWorld().then(linear);
    if (!(Math.abs(axesToTemplate.determinant()) > 0)) {
      throw new InputException(
          "The map collapses the image, or holds values that are no numbers. Check the file.");
    }
    axesToTemplate.inverse().applyToEach(points);
    float[][] displacement = grid.newVectorField();
    for (int a = 0; a < d; a++) {
      for (int i = 0; i < grid.points(); i++) {
        displacement[a][i] = (float) (points[a][i] - first[a] - spacing[a] * node(grid, a, i));
      }
    }
    Affine prealignment =
        linear == null ? reference.axesToWorld().inverse().then(axesToTemplate) : linear;
    return new DeformationMap(
        reference,
        template,
        prealignment,
        new Velocity(grid, first, displacement),
        true,
        List.of());
  }

  /** By least squares, which on a lattice treat each axis on its own. */
  private static Affine nearest(Grid grid, double[] first, double[][] points) {
    int d = points.length;
    double[] matrix = new double[d * d];
    double[] mean = new double[d];
    double[] centre = new double[d];
    for (int c = 0; c < d; c++) {
      double middle = (grid.size(c) - 1) / 2.0;
      double variance = (Math.pow(grid.size(c), 2) - 1) / 12;
      centre[c] = first[c] + middle * grid.spacing(c);
      mean[c] = Arrays.stream(points[c]).average().orElseThrow();
      for (int r = 0; r < d; r++) {
        for (int i = 0; i < grid.points(); i++) {
          matrix[r * d + c] += (node(grid, c, i) - middle) * points[r][i];
        }
        matrix[r * d + c] /= variance * grid.points() * grid.spacing(c);
      }
    }
    return Affine.translation(centre).inverse().then(Affine.of(matrix, mean));
  }

  private static int node(Grid grid, int axis, int index) {
    return index / grid.stride(axis) % grid.size(axis);
  }
}
