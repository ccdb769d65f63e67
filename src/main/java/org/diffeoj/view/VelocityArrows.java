package org.diffeoj.view;

import ij.gui.Arrow;
import ij.gui.Overlay;
import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.space.Affine;

/** Arrows that point the way the template's content moves, within each slice of the reference. */
final class VelocityArrows {
  private static final int ARROWS_ACROSS = 20;
  private static final int SMALLEST_STEP = 12;

  /** ImageJ scales this with the width of the line. */
  private static final double HEAD_SIZE = 3.5;

  /** Shorter arrows, as a share of the longest, would be all head. */
  private static final double SHORTEST = 0.15;

  private record Sample(int x, int y, int z, double dx, double dy) {
    double length() {
      return Math.hypot(dx, dy);
    }
  }

  private VelocityArrows() {}

  /** The longest arrow just reaches its neighbour; the others are in proportion. */
  static Overlay of(DeformationMap transform) {
    Grid grid = transform.reference().grid();
    int step = Math.max(SMALLEST_STEP, Math.max(grid.size(0), grid.size(1)) / ARROWS_ACROSS);
    List<Sample> samples = sample(transform, step);
    double longest = samples.stream().mapToDouble(Sample::length).max().orElse(0);
    Overlay overlay = new Overlay();
    for (Sample sample : samples) {
      if (sample.length() > SHORTEST * longest) {
        double scale = step / longest;
        Arrow arrow =
            new Arrow(
                sample.x, sample.y, sample.x + scale * sample.dx, sample.y + scale * sample.dy);
        arrow.setStyle(Arrow.FILLED);
        arrow.setStrokeWidth(Math.max(1, step / 16.0));
        arrow.setHeadSize(HEAD_SIZE);
        arrow.setStrokeColor(Color.YELLOW);
        arrow.setPosition(grid.dimensions() == 3 ? sample.z + 1 : 0);
        overlay.add(arrow);
      }
    }
    return overlay;
  }

  private static List<Sample> sample(DeformationMap transform, int step) {
    Grid grid = transform.reference().grid();
    Quantity velocity = Quantity.velocity(transform);
    Affine toPixels = transform.reference().indexToWorld().inverse().linear();
    float[][] plane = new float[grid.dimensions()][grid.stride(2)];
    double[] vector = new double[plane.length];
    List<Sample> samples = new ArrayList<>();
    for (int z = 0; z < grid.size(2); z++) {
      velocity.plane(z, plane);
      for (int y = step / 2; y < grid.size(1); y += step) {
        for (int x = step / 2; x < grid.size(0); x += step) {
          for (int a = 0; a < vector.length; a++) {
            vector[a] = plane[a][y * grid.size(0) + x];
          }
          double[] pixels = toPixels.apply(vector);
          samples.add(new Sample(x, y, z, pixels[0], pixels[1]));
        }
      }
    }
    return samples;
  }
}
