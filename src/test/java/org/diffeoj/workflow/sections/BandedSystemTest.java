package org.diffeoj.workflow.sections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.grid.Grid;
import org.diffeoj.transform.Geometry;

class BandedSystemTest {
  private static final Grid NODES = Geometry.of(2, 2).grid();

  @Property(tries = 50, seed = "1")
  void theSolutionIsAStationaryPoint(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 20) int count) {
    Random random = new Random(seed);
    List<Link> links = new ArrayList<>();
    for (int to = 1; to < count; to++) {
      for (int from = Math.max(0, to - 1 - random.nextInt(4)); from < to; from++) {
        float[][] difference = NODES.newVectorField();
        difference[1][2] = (float) random.nextGaussian();
        links.add(new Link(from, to, true, 0.7, 1, difference, difference));
      }
    }

    float[][][] u = BandedSystem.solve(count, NODES, links, Link::rigid, index -> 0.3);

    double[] gradient = new double[count];
    Arrays.setAll(gradient, i -> 0.3 * u[i][1][2]);
    for (Link link : links) {
      double gap = u[link.to()][1][2] - u[link.from()][1][2] - link.rigid()[1][2];
      gradient[link.to()] += gap;
      gradient[link.from()] -= gap;
    }
    assertThat(gradient).containsExactly(new double[count], within(1e-4));
  }
}
