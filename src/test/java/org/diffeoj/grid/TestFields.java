package org.diffeoj.grid;

import java.util.Random;

/** Fields from formulas, and distances between fields. */
public final class TestFields {
  private TestFields() {}

  /** A function of position; z is constant in 2D. */
  public interface Formula {
    double at(double x, double y, double z);
  }

  /** Samples a formula on a domain centred on the origin, with node 0 on its lower edge. */
  public static float[] sample(Grid grid, Formula formula) {
    float[] field = grid.newField();
    for (int i = 0; i < field.length; i++) {
      field[i] =
          (float) formula.at(position(grid, i, 0), position(grid, i, 1), position(grid, i, 2));
    }
    return field;
  }

  /** Uniform noise in [−1, 1). */
  public static float[] noise(Grid grid, long seed) {
    Random random = new Random(seed);
    return sample(grid, (x, y, z) -> 2 * random.nextDouble() - 1);
  }

  public static double relativeError(float[] actual, float[] expected) {
    return relativeError(new float[][] {actual}, new float[][] {expected});
  }

  public static double relativeError(float[][] actual, float[][] expected) {
    float[][] difference = Fields.copyOf(actual);
    Fields.add(-1, expected, difference);
    return Fields.norm(difference) / Fields.norm(expected);
  }

  private static double position(Grid grid, int flat, int axis) {
    return flat / grid.stride(axis) % grid.size(axis) * grid.spacing(axis) - grid.length(axis) / 2;
  }
}
