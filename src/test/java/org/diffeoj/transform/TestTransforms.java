package org.diffeoj.transform;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import net.imglib2.img.array.ArrayImgs;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;

/** Transforms and images from formulas, so that tests need no registration. */
public final class TestTransforms {
  private TestTransforms() {}

  /** Moves the template's content by so many of the reference's units, through the flow. */
  public static DeformationMap drift(Geometry image, double... shift) {
    return of(image, image, Affine.identity(shift.length), position -> shift);
  }

  /** The middle half of the template is larger than the reference's by one factor per axis. */
  public static DeformationMap growth(Geometry image, double... factors) {
    double[] centre = image.indexToAxes().apply(centreIndex(image));
    return of(
        image,
        image,
        Affine.identity(factors.length),
        position -> {
          double[] v = new double[factors.length];
          for (int a = 0; a < v.length; a++) {
            double offset = position[a] - centre[a];
            v[a] =
                -Math.log(factors[a])
                    * offset
                    * Math.exp(-Math.pow(offset / (0.85 * centre[a]), 10));
          }
          return v;
        });
  }

  /** Bends by up to 4% of the reference, and maps its centre, turned, onto the template's. */
  public static DeformationMap bend(Geometry reference, Geometry template, double radians) {
    int d = reference.dimensions();
    Grid grid = reference.grid();
    Affine prealignment =
        Affine.translation(centre(reference))
            .inverse()
            .then(Affine.rotation(d, 0, d - 1, radians))
            .then(Affine.scaling(d, Units.factor(reference.unit(), template.unit())))
            .then(Affine.translation(centre(template)));
    return of(
        reference,
        template,
        prealignment,
        position -> {
          double[] v = new double[d];
          for (int a = 0; a < d; a++) {
            int next = (a + 1) % d;
            double own = 2 * Math.PI * position[a] / period(grid, a);
            double other = 2 * Math.PI * position[next] / period(grid, next);
            v[a] = 0.04 * grid.length(a) * Math.sin(own + a) * Math.cos(other);
          }
          return v;
        });
  }

  /** Samples a velocity at about half the reference's resolution, with a margin. */
  public static DeformationMap of(
      Geometry reference,
      Geometry template,
      Affine prealignment,
      UnaryOperator<double[]> velocity) {
    int d = reference.dimensions();
    int[] cells = new int[d];
    double[] spacing = new double[d];
    double[] first = new double[d];
    for (int a = 0; a < d; a++) {
      cells[a] = reference.size()[a] / 2 + 5;
      spacing[a] = period(reference.grid(), a) / cells[a];
      first[a] = -0.1 * reference.grid().length(a);
    }
    Grid grid = new Grid(cells, spacing);
    Affine nodes = Affine.diagonal(spacing, first);
    float[][] components = grid.newVectorField();
    for (int i = 0; i < grid.points(); i++) {
      double[] v = velocity.apply(nodes.apply(index(grid, i)));
      for (int a = 0; a < d; a++) {
        components[a][i] = (float) v[a];
      }
    }
    return new DeformationMap(
        reference, template, prealignment, new Velocity(grid, first, components));
  }

  /** A float image from a function of the calibrated position. */
  public static Image draw(Geometry geometry, ToDoubleFunction<double[]> formula) {
    float[] values = geometry.grid().newField();
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) formula.applyAsDouble(position(geometry, i));
    }
    return Image.of(geometry, ArrayImgs.floats(values, longs(geometry)));
  }

  /** A Gaussian spot, {@code radius} units wide. */
  public static Image dot(Geometry geometry, double[] centre, double radius) {
    return draw(geometry, position -> Math.exp(-Math.pow(distance(position, centre) / radius, 2)));
  }

  /**
   * Where a dot lies. Its values are cubed, so that uneven stretching of its skirts counts little.
   */
  public static double[] centroid(Image image) {
    float[] values = Pixels.toFloats(image, 0);
    double[] moment = new double[image.geometry().dimensions()];
    double mass = 0;
    for (int i = 0; i < values.length; i++) {
      if (values[i] != 0) {
        double[] position = position(image.geometry(), i);
        double weight = Math.pow(values[i], 3);
        mass += weight;
        for (int a = 0; a < moment.length; a++) {
          moment[a] += weight * position[a];
        }
      }
    }
    return Affine.scaling(moment.length, 1 / mass).apply(moment);
  }

  /** The calibrated position of a pixel, counted with x running fastest. */
  public static double[] position(Geometry geometry, int pixel) {
    return geometry.indexToWorld().apply(index(geometry.grid(), pixel));
  }

  public static double[] centre(Geometry geometry) {
    return geometry.indexToWorld().apply(centreIndex(geometry));
  }

  public static double distance(double[] first, double[] second) {
    double squares = 0;
    for (int a = 0; a < first.length; a++) {
      squares += Math.pow(first[a] - second[a], 2);
    }
    return Math.sqrt(squares);
  }

  static long[] longs(Geometry geometry) {
    return Arrays.stream(geometry.size()).asLongStream().toArray();
  }

  private static double[] centreIndex(Geometry geometry) {
    return Arrays.stream(geometry.size()).mapToDouble(n -> (n - 1) / 2.0).toArray();
  }

  private static double period(Grid pixels, int axis) {
    return 1.2 * pixels.length(axis);
  }

  private static double[] index(Grid grid, int flat) {
    double[] index = new double[grid.dimensions()];
    for (int a = 0; a < index.length; a++) {
      int whole = flat / grid.stride(a) % grid.size(a);
      index[a] = whole;
    }
    return index;
  }
}
