package org.diffeoj.workflow.locate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

class CuttingOrderTest {
  @Property(tries = 30, seed = "1")
  void aSectionThatSaysNothingLiesBetweenItsNeighbours(
      @ForAll @IntRange(min = 1, max = 4) int silent,
      @ForAll boolean backwards,
      @ForAll @DoubleRange(min = 1.5, max = 5) double spacing) {
    IntToDoubleFunction truth = i -> backwards ? 30 - spacing * i : 3 + spacing * i;
    double[][] profiles = new double[6][34];
    for (int i = 0; i < profiles.length; i++) {
      int section = i;
      Arrays.setAll(
          profiles[i],
          d ->
              section == silent
                  ? 0.5
                  : 0.5 + 0.3 * Math.exp(-Math.pow(d - truth.applyAsDouble(section), 2) / 4));
    }

    CuttingOrder even = new CuttingOrder(profiles, spacing);

    assertThat(even.depth(silent)).isCloseTo(truth.applyAsDouble(silent), within(0.6));
    assertThat(even.rival(silent, spacing)).isEmpty();
    assertThat(new CuttingOrder(profiles, Double.NaN).rival(silent, spacing / 2)).isPresent();
  }
}
