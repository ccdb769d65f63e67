package org.diffeoj.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SpansTest {
  @Property(seed = "1")
  void keepJustWhatLiesBetweenThePointsNearData(
      @ForAll @IntRange(min = 1, max = 12) int nx,
      @ForAll @IntRange(min = 1, max = 9) int ny,
      @ForAll @IntRange(min = 0, max = 6) int nz,
      @ForAll @IntRange(min = 0, max = 3) int margin,
      @ForAll boolean blankIsNaN,
      @ForAll long seed) {
    Grid grid = nz == 0 ? Grid.of(nx, ny) : Grid.of(nx, ny, nz);
    float blank = blankIsNaN ? Float.NaN : 7;
    float[] field = grid.newField();
    Arrays.fill(field, blank);
    int[] data = new SplittableRandom(seed).ints(3, 0, field.length).toArray();
    for (int i : data) {
      field[i] = 1;
    }
    float[] expected = grid.newField();
    for (int i = 0; i < expected.length; i++) {
      int start = i - i % nx;
      boolean inside =
          anyNear(grid, data, margin, start, i) && anyNear(grid, data, margin, i, start + nx - 1);
      expected[i] = inside ? 0 : -1;
    }

    float[] marked = grid.newField();
    Spans.between(blank, grid, field).widened(margin).fillOutside(marked, -1);

    assertThat(marked).isEqualTo(expected);
  }

  private static boolean anyNear(Grid grid, int[] data, int margin, int first, int last) {
    for (int i = first; i <= last; i++) {
      for (int point : data) {
        if (distance(grid, i, point) <= margin) {
          return true;
        }
      }
    }
    return false;
  }

  private static int distance(Grid grid, int i, int j) {
    int farthest = 0;
    for (int a = 0; a < 3; a++) {
      int apart = i / grid.stride(a) % grid.size(a) - j / grid.stride(a) % grid.size(a);
      farthest = Math.max(farthest, Math.abs(apart));
    }
    return farthest;
  }
}
