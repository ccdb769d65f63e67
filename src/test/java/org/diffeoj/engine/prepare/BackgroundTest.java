package org.diffeoj.engine.prepare;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.diffeoj.register.Result;
import org.diffeoj.register.Trials;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;

class BackgroundTest {
  private static final Grid GRID = Grid.of(40, 30);

  @Test
  void keepsARimAroundTheSpecimenAndAllWithinIt() {
    float[] image = GRID.newField();
    image[15 * 40 + 10] = 1;
    image[15 * 40 + 30] = 1;

    float[] features = removedFrom(image);

    for (int i = 0; i < features.length; i++) {
      boolean kept = Math.abs(i / 40 - 15) <= 4 && Math.abs(i % 40 - 20) <= 14;
      assertThat(Float.isNaN(features[i])).isEqualTo(!kept);
    }
  }

  @Test
  void leavesAnImageWhoseCornersDifferOrThatIsBlank() {
    float[] halves = GRID.newField();
    Arrays.fill(halves, 600, 1200, 1);

    assertThat(removedFrom(halves)).containsOnly(0);
    assertThat(removedFrom(GRID.newField())).containsOnly(0);
  }

  @Test
  void aLargeSpecimenOnBlackIsMatchedUpToItsOutline() {
    Geometry large = Geometry.of(680, 620);
    Tissue tissue = new Tissue(large, 1);
    Scene disc = x -> Math.hypot(x[0] - 340, x[1] - 310) < 245 ? 0.2 + tissue.at(x) : 0;
    Warp warp = Warp.bending(large, 10, 1);
    Pair pair =
        new Pair(
            Pair.image(large, disc.draw(large)),
            Pair.image(large, disc.movedBy(warp).draw(large)),
            warp);

    Result result = Trials.of(pair).run();

    assertThat(pair.meanError(x -> x)).isGreaterThan(5);
    assertThat(Trials.error(pair, result)).isLessThan(0.3);
    for (int degrees = 0; degrees < 360; degrees += 20) {
      double angle = Math.toRadians(degrees);
      double[] onOutline = {340 + 245 * Math.cos(angle), 310 + 245 * Math.sin(angle)};
      double[] found = result.transform().applyInverse(onOutline);
      double[] truth = warp.apply(onOutline);
      assertThat(Math.hypot(found[0] - truth[0], found[1] - truth[1])).isLessThan(1);
    }
  }

  private static float[] removedFrom(float[] values) {
    Raster image = new Raster(Lattice.of(GRID), values, false);
    return Background.skipped(image, image.withValues(GRID.newField())).values();
  }
}
