package org.diffeoj.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diffeoj.grid.TestFields.relativeError;
import static org.diffeoj.grid.TestFields.sample;

import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlowTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.2, 1, -1, 1.5})
  void followsTheClosedFormOfASineFlow(double time) {
    Grid grid = Grid.twoPi(96, 5);
    float[][] velocity = {sample(grid, (x, y, z) -> Math.sin(x)), grid.newField()};

    float[][] displacement = Flow.displacement(grid, velocity, time);

    float[] exact = sample(grid, (x, y, z) -> 2 * Math.atan(Math.tan(x / 2) * Math.exp(time)) - x);
    assertThat(relativeError(displacement[0], exact)).isLessThan(0.01);
    assertThat(Fields.maxAbs(displacement[1])).isZero();
  }

  @Test
  void carriesAShearAlongADriftInThreeDimensions() {
    Grid grid = Grid.twoPi(6, 7, 33);
    float[][] velocity = {
      sample(grid, (x, y, z) -> Math.cos(z)), grid.newField(), sample(grid, (x, y, z) -> 0.8)
    };

    float[][] displacement = Flow.displacement(grid, velocity, 1);

    float[] exact = sample(grid, (x, y, z) -> (Math.sin(z + 0.8) - Math.sin(z)) / 0.8);
    assertThat(relativeError(displacement[0], exact)).isLessThan(0.005);
    assertThat(relativeError(displacement[2], velocity[2])).isLessThan(1e-5);
  }

  @Test
  void theSteepestSlopeIsPerUnitOfLength() {
    Grid grid = Grid.twoPi(8, 128);
    float[][] velocity = {sample(grid, (x, y, z) -> 0.5 * Math.sin(3 * y)), grid.newField()};

    assertThat(Flow.steepestSlope(grid, velocity)).isBetween(1.48, 1.5);
  }
}
