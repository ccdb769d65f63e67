package org.diffeoj.engine.prepare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.pointwise.LandmarkTerm;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/** Pairs of points that should meet, as positions along each image's own axes. */
public record Landmarks(List<double[]> reference, List<double[]> template) {

  static Landmarks of(Inputs inputs, Settings settings) {
    if (inputs.referencePoints().size() != inputs.templatePoints().size()) {
      throw new InputException(
          "The reference has "
              + inputs.referencePoints().size()
              + " landmarks and the template has "
              + inputs.templatePoints().size()
              + ". Give the same points in the same order.");
    }
    if (!inputs.referencePoints().isEmpty() && settings.hessian() != Hessian.POINTWISE) {
      throw new InputException("Landmarks need hessian pointwise. Choose it, or leave them out.");
    }
    return new Landmarks(
        place(inputs.referencePoints(), inputs.reference().geometry(), "reference"),
        place(inputs.templatePoints(), inputs.template().geometry(), "template"));
  }

  public int count() {
    return reference.size();
  }

  public LandmarkTerm term(Level level, Affine alignment) {
    Affine toCells = level.nodes().toPosition().inverse();
    return new LandmarkTerm(
        level.solverGrid(),
        reference.stream().map(toCells::apply).toList(),
        template.stream().map(alignment.inverse().then(toCells)::apply).toList(),
        Tuning.LANDMARK_WEIGHT / level.nesting().domainPixels(),
        Double.POSITIVE_INFINITY);
  }

  private static List<double[]> place(List<double[]> points, Geometry geometry, String role) {

    Affine toPosition = geometry.axesToWorld().inverse();
    List<double[]> placed = new ArrayList<>();
    for (double[] point : points) {
      if (point.length != geometry.dimensions() || !Placement.holds(geometry, point)) {
        throw new InputException(
            "Landmark "
                + (placed.size() + 1)
                + ", "
                + Arrays.toString(point)
                + ", is not in the "
                + role
                + ". Give "
                + geometry.dimensions()
                + " coordinates in the image's unit ("
                + geometry.unit()
                + ").");
      }
      placed.add(toPosition.apply(point));
    }
    return placed;
  }

  /** How far each is from where a map takes it, in the template's unit. */
  public double[] misses(UnaryOperator<double[]> map) {
    double[] misses = new double[count()];
    Arrays.setAll(misses, p -> distance(map.apply(reference.get(p)), template.get(p)));
    return misses;
  }

  /** In the reference's unit. */
  public double medianMiss(Affine alignment) {
    double[] misses = misses(alignment::apply);
    Arrays.sort(misses);
    return misses[misses.length / 2] / ImagePair.scale(alignment);
  }

  public static double distance(double[] from, double[] to) {
    double squares = 0;
    for (int a = 0; a < from.length; a++) {
      squares += (to[a] - from[a]) * (to[a] - from[a]);
    }
    return Math.sqrt(squares);
  }

  /** Those whose index passes a test. */
  public Landmarks where(IntPredicate kept) {
    List<Integer> indices = IntStream.range(0, count()).filter(kept).boxed().toList();
    return new Landmarks(
        indices.stream().map(reference::get).toList(),
        indices.stream().map(template::get).toList());
  }

  /**
   * Without those that only a fold could meet, such as two that were swapped. The one in most
   * conflicts goes first, and of equals the one farthest from the alignment.
   */
  public Landmarks withoutContradictions(Affine alignment, double pixel) {
    List<double[]> goals = template.stream().map(alignment.inverse()::apply).toList();
    double[] misses = misses(alignment::apply);
    int[] conflicts = new int[count()];
    for (int p = 0; p < count(); p++) {
      for (int q = 0; q < count(); q++) {
        conflicts[p] += conflict(goals, p, q, pixel) ? 1 : 0;
      }
    }
    Comparator<Integer> order =
        Comparator.<Integer>comparingInt(p -> conflicts[p]).thenComparingDouble(p -> misses[p]);
    boolean[] dropped = new boolean[count()];
    while (true) {
      int worst =
          IntStream.range(0, count())
              .filter(p -> !dropped[p] && conflicts[p] > 0)
              .boxed()
              .max(order)
              .orElse(-1);
      if (worst < 0) {
        return where(p -> !dropped[p]);
      }
      dropped[worst] = true;
      for (int q = 0; q < count(); q++) {
        conflicts[q] -= conflict(goals, worst, q, pixel) ? 1 : 0;
      }
    }
  }

  /** Whether the line between two landmarks is reversed, or stretched beyond belief. */
  private boolean conflict(List<double[]> goals, int p, int q, double pixel) {
    double along = 0;
    for (int a = 0; a < goals.get(p).length; a++) {
      along += (reference.get(p)[a] - reference.get(q)[a]) * (goals.get(p)[a] - goals.get(q)[a]);
    }
    double before = distance(reference.get(p), reference.get(q)) + pixel;
    double after = distance(goals.get(p), goals.get(q)) + pixel;
    return along < -pixel * pixel
        || Math.max(before / after, after / before) > Tuning.MAX_STRETCH * Tuning.MAX_STRETCH;
  }
}
