package org.diffeoj.workflow.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.diffeoj.space.Affine;
import org.junit.jupiter.api.Test;

class MainDirectionTest {
  @Property(tries = 100, seed = "1")
  void itIsTheAxisOfATurnedStretch(
      @ForAll @DoubleRange(min = -0.7, max = 0.7) double angle,
      @ForAll @DoubleRange(min = 1.01, max = 9) double stretch) {
    Affine turn = Affine.rotation(3, 0, 2, angle);
    Affine tensor =
        turn.inverse()
            .then(Affine.diagonal(new double[] {stretch, 1, 0.5}, new double[3]))
            .then(turn);

    assertThat(MainDirection.of(tensor.matrix(), 3))
        .containsExactly(turn.apply(1, 0, 0), within(1e-6));
  }

  @Test
  void anEvenStretchHasNone() {
    assertThat(MainDirection.of(new double[] {2, 0, 0, 2}, 2)[0]).isNaN();
  }
}
