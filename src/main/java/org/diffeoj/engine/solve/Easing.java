package org.diffeoj.engine.solve;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.field.Velocity;

/**
 * Smooths a velocity only around the few places that its flow squeezes too hard. That is far
 * quicker than a stiffer solve, and leaves the rest of the match alone.
 */
final class Easing {
  private final Velocity velocity;
  private final Lattice pixels;
  private final List<Integer> squeezed = new ArrayList<>();
  private int seen;

  /** Finds the pixels whose Jacobian is below the bound. The transform learns its range. */
  Easing(DeformationMap transform, double bound) {
    velocity = transform.velocity();
    pixels = Lattice.of(transform.reference().grid());
    Quantity.jacobian(transform).forEachPlane(plane -> findSqueezed(plane, (float) bound));
  }

  /** Whether they are few. */
  boolean isLocal() {
    return squeezed.size() <= Tuning.MAX_SQUEEZED * pixels.grid().points();
  }

  Velocity velocity() {
    Grid nodes = velocity.grid();
    float[] marks = nodes.newField();
    squeezed.forEach(pixel -> markPath(pixels.position(pixel), marks));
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
    return new Velocity(nodes, velocity.first(), eased);
  }

  private void findSqueezed(float[] plane, float bound) {
    for (int i = 0; i < plane.length; i++) {
      if (!(plane[i] > bound) && isLocal()) {
        squeezed.add(seen + i);
      }
    }
    seen += plane.length;
  }

  /** The squeeze builds up all along a point's way. */
  private void markPath(double[] position, float[] marks) {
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
