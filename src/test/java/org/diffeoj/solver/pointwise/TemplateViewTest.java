package org.diffeoj.solver.pointwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.grid.Grid;

class TemplateViewTest {
  private static final float[][] TO_TEMPLATE = {
    {2, 0.3f, 0, 6}, {-0.2f, 1.5f, 0.1f, 9}, {0.1f, 0, 1.2f, 5}
  };

  /** Linear interpolation is exact for a linear displacement and a linear template. */
  @Property(seed = "1", tries = 30)
  void showsARampThroughAShearExactly(
      @ForAll boolean volume,
      @ForAll @IntRange(min = 1, max = 3) int ratio,
      @ForAll @IntRange(min = 0, max = 2) int offset) {
    Grid nodes = volume ? Grid.of(12, 13, 11) : Grid.of(12, 13);
    int[] size = nodes.size();
    int[] ratios = {1, 1, 1};
    int[] offsets = new int[3];
    for (int a = 0; a < size.length; a++) {
      ratios[a] = ratio;
      offsets[a] = offset;
      size[a] = ratio * size[a] - offset;
    }
    Grid pixels = Grid.of(size);
    Nesting nesting = new Nesting(nodes, pixels, ratios, offsets);
    Grid grid = volume ? Grid.of(48, 40, 30) : Grid.of(48, 40);
    float[] template = grid.newField();
    for (int i = 0; i < template.length; i++) {
      template[i] = (float) ramp(index(grid, i));
    }
    float[][] displacement = nodes.newVectorField();
    for (int a = 0; a < displacement.length; a++) {
      for (int i = 0; i < nodes.points(); i++) {
        displacement[a][i] = (float) shear(a, index(nodes, i));
      }
    }
    float[][] map = {TO_TEMPLATE[0], TO_TEMPLATE[1], volume ? TO_TEMPLATE[2] : new float[4]};

    float[] seen = new TemplateView(nesting, grid, template, map).deform(displacement);

    for (int i = 0; i < seen.length; i++) {
      double[] at = index(pixels, i);
      for (int a = 0; a < size.length; a++) {
        at[a] = (at[a] + offset + 0.5) / ratio - 0.5;
      }
      double[] origin = {map[0][3], map[1][3], map[2][3]};
      for (int a = 0; a < 3; a++) {
        for (int b = 0; b < size.length; b++) {
          origin[a] += map[a][b] * (at[b] + shear(b, at));
        }
      }
      assertThat((double) seen[i]).isCloseTo(ramp(origin), within(1e-3));
    }
  }

  private static double ramp(double[] x) {
    return x[0] - 2 * x[1] + 3 * x[2];
  }

  private static double shear(int axis, double[] x) {
    return 0.1 * x[(axis + 1) % 3] - 0.05 * x[axis];
  }

  private static double[] index(Grid grid, int flat) {
    double[] index = new double[3];
    for (int a = 0; a < 3; a++) {
      int whole = flat / grid.stride(a) % grid.size(a);
      index[a] = whole;
    }
    return index;
  }
}
