package org.diffeoj.tools.samples;

import static org.diffeoj.tools.samples.Texture.step;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.transform.Geometry;

/**
 * A brain-like phantom with a folded cortex and an atlas of its regions, in 3D or as a 2D slice.
 */
public final class Brain implements Scene {
  /** The atlas's values. Those in the right half are larger by {@link #RIGHT}. */
  private static final int CORTEX = 1;

  private static final int WHITE_MATTER = 2;
  private static final int RIGHT = 10;

  /** A mirrored pair of ellipsoids, in coordinates from −1 to 1. */
  private record Structure(int label, double brightness, double[] centre, double[] radii) {
    /** Below 1 inside. */
    double distance(double[] unit) {
      double x = (Math.abs(unit[0]) - centre[0]) / radii[0];
      double y = (unit[1] - centre[1]) / radii[1];
      double z = (unit[2] - centre[2]) / radii[2];
      return Math.sqrt(x * x + y * y + z * z);
    }
  }

  /** The ventricles, and a front and a rear pair of deep nuclei. */
  private static final List<Structure> STRUCTURES =
      List.of(
          new Structure(3, 0.12, new double[] {0.11, -0.08, 0.1}, new double[] {0.09, 0.27, 0.24}),
          new Structure(4, 0.58, new double[] {0.33, -0.14, 0}, new double[] {0.11, 0.16, 0.24}),
          new Structure(5, 0.64, new double[] {0.2, 0.28, -0.1}, new double[] {0.15, 0.12, 0.24}));

  private final Frame frame;
  private final Texture folds;
  private final Texture grain;

  /** A brain that fills most of an image. */
  public Brain(Geometry geometry, long seed) {
    frame = Frame.of(geometry);
    folds = new Texture(2 * seed, frame.longestSide() / 7);
    grain = new Texture(2 * seed + 1, frame.longestSide() / 14);
  }

  @Override
  public double at(double[] position) {
    double[] unit = frame.normalised(position);
    double depth = depth(position);
    double brightness = 0.48 * step(-0.035, 0.035, depth) + 0.36 * step(0.08, 0.15, depth);
    for (Structure structure : STRUCTURES) {
      brightness +=
          (structure.brightness() - brightness) * step(1.2, 0.8, structure.distance(unit));
    }
    return 0.03 + brightness * (1 + 0.07 * grain.clouds(position));
  }

  /** The atlas: 0 outside, 1 to 5 on the left and 11 to 15 on the right. */
  public Scene labels() {
    return position -> {
      double[] unit = frame.normalised(position);
      double depth = depth(position);
      int label = depth < 0 ? 0 : depth < 0.115 ? CORTEX : WHITE_MATTER;
      for (Structure structure : STRUCTURES) {
        label = structure.distance(unit) < 1 ? structure.label() : label;
      }
      return label > 0 && unit[0] > 0 ? label + RIGHT : label;
    };
  }

  /** The distance below the surface, which sulci and the midline fissure cut into. */
  private double depth(double[] position) {
    double[] unit = frame.normalised(position);
    double belowHull = 0.86 - Math.sqrt(unit[0] * unit[0] + unit[1] * unit[1] + unit[2] * unit[2]);
    double toFurrow = Math.min(0.7 * folds.cell(position).toBorder(), Math.abs(unit[0]));
    return Math.min(belowHull, toFurrow + 0.3 * step(0.15, 0.45, belowHull));
  }

  /** The atlas's table of names. */
  static List<String> names() {
    List<String> regions =
        List.of("cortex", "white matter", "ventricle", "front nucleus", "rear nucleus");
    List<String> rows = new ArrayList<>(List.of("id,name"));
    for (int half : new int[] {0, RIGHT}) {
      for (int r = 0; r < regions.size(); r++) {
        rows.add((half + r + 1) + (half == 0 ? ",left " : ",right ") + regions.get(r));
      }
    }
    return rows;
  }

  /** The same with each half, and the whole, as the regions' parents. */
  static List<String> hierarchy() {
    List<String> rows =
        new ArrayList<>(
            List.of("id,name,parent", "100,brain,", "101,left half,100", "102,right half,100"));
    names().stream()
        .skip(1)
        .forEach(row -> rows.add(row + (row.contains("left") ? ",101" : ",102")));
    return rows;
  }
}
