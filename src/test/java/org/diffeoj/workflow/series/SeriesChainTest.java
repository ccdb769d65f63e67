package org.diffeoj.workflow.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.register.Verdict;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;

class SeriesChainTest {
  private static final Geometry FRAME =
      Geometry.of(100, 80).withSpacing("mm", 0.5, 0.5).withOrigin(7, -3).withDirection(0, 1, -1, 0);

  @Property(tries = 4, seed = "1")
  void oneTransformDoesWhatTheChainOfStepsDoes(@ForAll long seed) {
    SeriesChain chain = new SeriesChain();
    DeformationMap first = step(0.5, seed);
    SeriesFrame last = chain.extend(registered(first));
    Composition exact = Composition.of(first);

    for (int t = 1; t < 10; t++) {
      DeformationMap step = step(0.5, seed + t);
      last = chain.extend(registered(step));
      exact = Composition.of(step).then(exact);
    }

    Composition fitted = Composition.of(last.transform());
    assertThat(meanDistance(fitted.inverse(), exact.inverse())).isLessThan(0.05);
    assertThat(last.notes()).isEmpty();
  }

  @Test
  void saysSoAndDoesNotFoldWhenNoOneFlowCanFollowTheSteps() {
    SeriesChain chain = new SeriesChain();
    SeriesFrame last = chain.extend(registered(step(2, 0)));

    for (int t = 1; t < 30; t++) {
      last = chain.extend(registered(step(2, t)));
    }

    assertThat(last.notes()).singleElement().asString().contains("too intricate");
    assertThat(last.transform().jacobianRange().min()).isPositive();
  }

  @Test
  void errorsAddUpAndADoubtIsPassedOn() {
    SeriesChain chain = new SeriesChain();
    List<Verdict> verdicts = List.of(Verdict.GOOD, Verdict.GOOD, Verdict.CHECK, Verdict.GOOD);

    List<SeriesFrame> frames =
        IntStream.range(0, 4)
            .mapToObj(
                t -> SeriesFrame.tracked(t, step(0.5, t)).judged(verdicts.get(t), 3 + t, List.of()))
            .map(chain::extend)
            .toList();

    assertThat(frames.get(1).error()).isEqualTo(5);
    assertThat(frames).extracting(SeriesFrame::isGood).containsExactly(true, true, false, false);
    assertThat(frames.get(3).notes()).singleElement().asString().contains("through frame 3");
  }

  /** A slight turn and shift, after a flow on a grid that reaches well beyond the frame. */
  private static DeformationMap step(double amplitude, long seed) {
    Geometry nodes = Geometry.of(50, 45).withSpacing("mm", 1.6, 1.6);
    Grid grid = nodes.grid();
    float[][] velocity = Warp.bending(nodes, amplitude, seed).displacement(nodes);
    Affine drift = Affine.rotation(2, 0, 1, 0.01).then(Affine.translation(0.2, -0.1));
    return new DeformationMap(
        FRAME, FRAME, drift, new Velocity(grid, new double[] {-15, -15}, velocity));
  }

  private static SeriesFrame registered(DeformationMap step) {
    return SeriesFrame.tracked(0, step);
  }

  /** In millimetres, over the whole frame. */
  private static double meanDistance(Composition one, Composition other) {
    double sum = 0;
    for (int i = 0; i < 80; i++) {
      int row = i / 10;
      double[] point = FRAME.indexToWorld().apply(i % 10 * 11, row * 11);
      sum += Pair.distance(one.apply(point), other.apply(point));
    }
    return sum / 80;
  }
}
