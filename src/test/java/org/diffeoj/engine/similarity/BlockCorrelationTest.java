package org.diffeoj.engine.similarity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.diffeoj.grid.Grid;
import org.diffeoj.grid.TestFields;
import org.junit.jupiter.api.Test;

class BlockCorrelationTest {
  @Test
  void agreesWithTheSumAsItIsWritten() {
    Grid grid = Grid.of(9, 8, 6);
    Grid blocks = Grid.of(3, 2, 2);
    Grid window = Grid.of(5, 3, 3);
    float[][] fixed = {TestFields.noise(grid, 1), TestFields.noise(grid, 2)};
    float[][] moving = {TestFields.noise(grid, 3), TestFields.noise(grid, 4)};
    float[][] expected = new float[blocks.points()][window.points()];
    for (int i = 0; i < grid.points(); i++) {
      for (int s = 0; s < window.points(); s++) {
        int x = i % 9 + s % 5 - 2;
        int y = i / 9 % 8 + s / 5 % 3 - 1;
        int z = i / 72 + s / 15 - 1;
        if (x >= 0 && x < 9 && y >= 0 && y < 8 && z >= 0 && z < 6) {
          int j = (z * 8 + y) * 9 + x;
          expected[i / 72 / 3 * 6 + i / 9 % 8 / 4 * 3 + i % 9 / 3][s] +=
              fixed[0][i] * moving[0][j] + fixed[1][i] * moving[1][j];
        }
      }
    }

    float[][] sums = BlockCorrelation.of(grid, blocks, window, fixed, moving);

    for (int b = 0; b < sums.length; b++) {
      assertThat(sums[b]).containsExactly(expected[b], within(1e-4f));
    }
  }
}
