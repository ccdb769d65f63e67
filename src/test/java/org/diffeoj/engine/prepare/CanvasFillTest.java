package org.diffeoj.engine.prepare;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.junit.jupiter.api.Test;

class CanvasFillTest {
  private static final int SIDE = 60;
  private static final int DEPTH = 45;

  @Test
  void theBlankHalfOfAVolumeIsFillAndItsOwnBackgroundIsNot() {
    Grid grid = Grid.of(48, 48, 48);
    for (int axis = 0; axis < 3; axis += 2) {
      float[] ball = grid.newField();
      Lattice lattice = Lattice.of(grid);
      for (int i = 0; i < ball.length; i++) {
        double[] x = lattice.position(i);
        boolean inside = Math.hypot(Math.hypot(x[0] - 24, x[1] - 24), x[2] - 24) < 21;
        ball[i] = inside && x[axis] < 26 ? 1 + i % 7 : 0;
      }

      Raster result = CanvasFill.removed(new Raster(lattice, ball, false));

      double[] beyond = {24, 24, 24};
      beyond[axis] = 36;
      assertThat(result.nearest(beyond)).isNaN();
      assertThat(result.nearest(new double[] {2, 2, 20})).isZero();
    }
  }

  @Test
  void aVolumeOnAWiderCanvasLosesTheFillInEverySlice() {
    float[] values = CanvasFill.removed(volume(DEPTH)).values();

    for (int z = 0; z < DEPTH; z++) {
      int row = (z * SIDE + SIDE / 2) * SIDE;
      assertThat(values[row + 5]).isNaN();
      assertThat(values[row + 30]).isPositive();
    }
  }

  @Test
  void aStraightSideInAFewSlicesIsLeftAlone() {
    float[] values = CanvasFill.removed(volume(DEPTH / 4)).values();

    assertThat(values).doesNotContain(Float.NaN).contains(0);
  }

  /** Noise, whose first slices are black in their left third. */
  private static Raster volume(int slicesWithFill) {
    Grid grid = Grid.of(SIDE, SIDE, DEPTH);
    SplittableRandom random = new SplittableRandom(1);
    float[] values = grid.newField();
    for (int i = 0; i < values.length; i++) {
      boolean fill = i / grid.stride(2) < slicesWithFill && i % SIDE < SIDE / 3;
      values[i] = fill ? 0 : 1 + random.nextFloat();
    }
    return new Raster(Lattice.of(grid), values, false);
  }
}
