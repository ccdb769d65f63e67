package org.diffeoj.engine.pyramid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import org.diffeoj.grid.Grid;
import org.diffeoj.register.Trials;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoiseTest {
  private static final Geometry SIZE = Geometry.of(160, 160);

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.3})
  void isMeasuredBesideEdgesAndGaps(double sigma) {
    Scene disc = x -> x[0] / 50 + (Math.hypot(x[0] - 80, x[1] - 80) < 50 ? 5 : 0);
    float[] values = disc.draw(SIZE);
    Random random = new Random(1);
    for (int i = 0; i < values.length; i++) {
      values[i] += (float) (sigma * random.nextGaussian());
    }
    Arrays.fill(values, 0, 20 * 160, Float.NaN);

    double noise = Noise.of(new Raster(Lattice.of(Grid.of(160, 160)), values, true));

    assertThat(noise).isCloseTo(sigma, withinPercentage(12));
  }

  @Test
  void doesNotBendADimImageThatHasOnlyShifted() {
    Warp shift = Warp.of(Affine.translation(new double[] {3.5, -5}));
    double sum = 0;
    for (int seed = 1; seed <= 4; seed++) {
      Scene clouds = Scene.clouds(seed, 10);
      Scene spots = x -> Math.min(1, Math.max(0, 6 * (clouds.at(x) - 0.65)));
      sum +=
          Trials.error(
              new Pair(
                  Pair.photograph(SIZE, 0.45, seed, spots),
                  Pair.photograph(SIZE, 0.45, 10 + seed, spots.movedBy(shift)),
                  shift));
    }

    assertThat(sum / 4).isLessThan(0.25);
  }
}
