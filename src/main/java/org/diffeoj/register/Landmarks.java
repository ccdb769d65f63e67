package org.diffeoj.register;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.settings.Hessian;
import org.diffeoj.solver.LandmarkTerm;
import org.diffeoj.transform.Affine;
import org.diffeoj.transform.Geometry;

/** Pairs of points that should meet, as positions along each image's own axes. */
record Landmarks(List<double[]> reference, List<double[]> template) {
  /** A landmark holds as firmly as a few thousand pixels on edges. */
  private static final double STIFFNESS = 50;

  static Landmarks of(Registration job) {
    if (job.referencePoints.size() != job.templatePoints.size()) {
      throw new InputException(
          "The reference has "
              + job.referencePoints.size()
              + " landmarks and the template has "
              + job.templatePoints.size()
              + ". Give the same points in the same order.");
    }
    if (!job.referencePoints.isEmpty() && job.settings.hessian() != Hessian.POINTWISE) {
      throw new InputException("Landmarks need hessian pointwise. Choose it, or leave them out.");
    }
    return new Landmarks(
        place(job.referencePoints, job.reference.geometry(), "reference"),
        place(job.templatePoints, job.template.geometry(), "template"));
  }

  int count() {
    return reference.size();
  }

  LandmarkTerm term(Level level, Affine alignment) {
    Affine toCells = level.nodes().toPosition().inverse();
    return new LandmarkTerm(
        level.solverGrid(),
        reference.stream().map(toCells::apply).toList(),
        template.stream().map(alignment.inverse().then(toCells)::apply).toList(),
        STIFFNESS / level.nesting().domainPixels());
  }

  private static List<double[]> place(List<double[]> points, Geometry geometry, String role) {
    Affine toIndex = geometry.indexToWorld().inverse();
    Affine toPosition = geometry.axesToWorld().inverse();
    List<double[]> placed = new ArrayList<>();
    for (double[] point : points) {
      if (point.length != geometry.dimensions() || !inside(toIndex.apply(point), geometry.size())) {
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

  private static boolean inside(double[] index, int[] size) {
    for (int a = 0; a < size.length; a++) {
      if (!(index[a] >= -1 && index[a] <= size[a])) {
        return false;
      }
    }
    return true;
  }
}
