package org.diffeoj.engine.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShowingTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "two brains whose outlines differ, 0.66, 0.04, 0.69, 0.05, 0.655, 0.006, CAUTIOUS",
    "a field stop that drags, 0.19, 0.13, 0.19, 0.13, 0.22, 0.012, DETAIL",
    "a lattice that slipped, 0.997, 0.04, 0.83, 0.05, 0.996, 0.004, DETAIL",
    "a large deformation, 0.52, 0.08, 0.61, 0.11, 0.53, 0.08, SUPPLE",
    "a small flow, 0.71, 0.02, 0.71, 0.02, 0.72, 0.002, CAUTIOUS",
  })
  void theRightApproachGoesOn(
      String name,
      double cautious,
      double cautiousReach,
      double supple,
      double suppleReach,
      double detail,
      double detailReach,
      Approach expected) {
    List<Showing> all =
        List.of(
            new Showing(Approach.CAUTIOUS, cautious, cautiousReach),
            new Showing(Approach.SUPPLE, supple, suppleReach),
            new Showing(Approach.DETAIL, detail, detailReach));

    assertThat(all.get(Showing.winner(all)).approach()).as(name).isEqualTo(expected);
  }
}
