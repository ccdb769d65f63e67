package org.diffeoj.engine.solve;

import java.util.Optional;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.Velocity;
import org.diffeoj.transform.Transform;

/**
 * Smooths a velocity only around the few places that its flow squeezes too hard. That is far
 * quicker than a stiffer solve, and leaves the rest of the match alone.
 */
final class Easing {

  private Easing() {}

  /** Empty if more than a few pixels have a Jacobian below the bound. */
  static Optional<Velocity> around(Transform transform, double bound) {
    Velocity velocity = transform.velocity();
    Grid nodes = velocity.grid();
    Grid pixels = transform.reference().grid();
    Lattice lattice = Lattice.of(pixels);
    float[] marks = nodes.newField();
    int[] seen = {0, 0};
    Quantity.jacobian(transform)
        .forEachPlane(
            plane -> {
              for (int i = 0; i < plane.length; i++) {
                if (!(plane[i] > bound) && ++seen[1] <= Tuning.MAX_SQUEEZED * pixels.points()) {
                  markPath(lattice.position(seen[0] + i), velocity, marks);
                }
              }
              seen[0] += plane.length;
            });
    if (seen[1] > Tuning.MAX_SQUEEZED * pixels.points()) {
      return Optional.empty();
    }
    double sigma = Tuning.WINDOW / 2;
    // A single marked node keeps the inverse of this share of its mark.
    float gain = (float) Math.pow(2 * Math.PI * sigma * sigma, nodes.dimensions() / 2.0);
    Separable blur = Separable.gaussian(nodes, Taps.Ends.PERIODIC, sigma);
    float[] weights = blur.apply(marks);
    float[][] eased = new float[nodes.dimensions()][];
    for (int a = 0; a < eased.length; a++) {
      float[] own = velocity.components()[a];
      eased[a] = blur.apply(own);
      for (int i = 0; i < own.length; i++) {
        float weight = gain * weights[i];
        eased[a][i] = own[i] + weight / (1 + weight) * (eased[a][i] - own[i]);
      }
    }
    return Optional.of(new Velocity(nodes, velocity.first(), eased));
  }

  /** The squeeze builds up all along a point's way. */
  private static void markPath(double[] position, Velocity velocity, float[] marks) {
    Grid nodes = velocity.grid();
    for (int step = 0; step <= Tuning.MOST_STEPS; step++) {
      int node = 0;
      for (int a = 0; a < position.length; a++) {
        node +=
            nodes.stride(a)
                * Math.floorMod(
                    Math.round((position[a] - velocity.first()[a]) / nodes.spacing(a)),
                    nodes.size(a));
      }
      marks[node] = 1;
      for (int a = 0; a < position.length; a++) {
        position[a] -= velocity.components()[a][node] / Tuning.MOST_STEPS;
      }
    }
  }
}
