package org.diffeoj.engine.prepare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.map.Affine;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.pointwise.LandmarkTerm;
import org.diffeoj.transform.Geometry;

/** Pairs of points that should meet, as positions along each image's own axes. */
public record Landmarks(List<double[]> reference, List<double[]> template) {
  /** A landmark holds as firmly as a few thousand pixels on edges. */
  private static final double WEIGHT = 50;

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
        WEIGHT / level.nesting().domainPixels());
  }

  private static List<double[]> place(List<double[]> points, Geometry geometry, String role) {

    Affine toPosition = geometry.axesToWorld().inverse();
    List<double[]> placed = new ArrayList<>();
    for (double[] point : points) {
      if (!liesIn(geometry, point)) {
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

  static boolean liesIn(Geometry image, double[] point) {
    if (point.length != image.dimensions()) {
      return false;
    }
    double[] index = image.indexToWorld().inverse().apply(point);
    int[] size = image.size();
    for (int a = 0; a < size.length; a++) {
      if (!(index[a] >= -1 && index[a] <= size[a])) {
        return false;
      }
    }
    return true;
  }
}
