package org.diffeoj.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.diffeoj.grid.Fields;
import org.junit.jupiter.api.Test;

class LanczosTest {
  @Property(tries = 30, seed = "1")
  void approachesTheLargestEigenvalueFromBelow(
      @ForAll long seed, @ForAll @DoubleRange(min = 2, max = 10_000) double largest) {
    DenseMatrix a = DenseMatrix.upTo(largest, seed);

    double estimate = Lanczos.largestEigenvalue(a, a.randomVector(seed));

    assertThat(estimate / largest).isBetween(0.97, 1.00001);
  }

  @Test
  void isExactWhenTheKrylovSpaceRunsOut() {
    double estimate =
        Lanczos.largestEigenvalue((x, out) -> Fields.scale(3, x, out), new float[][] {{1, 2}});

    assertThat(estimate).isCloseTo(3, within(1e-5));
  }
}
