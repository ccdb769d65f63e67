package org.diffeoj.workflow.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.command.Impatient;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.TestTransforms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LargeChainTest {
  @TempDir Path folder;

  /** The coarse maps know only the drift, so all the ripples are left to the blocks. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void oneMapDoesWhatTheChainOfStepsDoesHoweverManyThereAre(int d) {
    Geometry frame =
        d == 2
            ? Geometry.of(1100, 200)
                .withSpacing("mm", 0.5, 0.5)
                .withOrigin(7, -3)
                .withDirection(0, 1, -1, 0)
            : Geometry.of(130, 50, 16).withSpacing("mm", 0.5, 0.5, 1);
    Affine drift = Affine.translation(Arrays.copyOf(new double[] {0.02, -0.01, 0.01}, d));
    Composition exact = Composition.of(DeformationMap.identity(frame));
    LargeChain chain = chain(frame);
    List<LargeChain.Link> links = new ArrayList<>();

    for (int t = 0; t < 20; t++) {
      DeformationMap step = ripple(frame, drift, 0.05, 0.1 * t);
      exact = Composition.of(step).then(exact);
      links.add(follow(chain, t, step, exact.prealignment()));
    }

    DeformationMap whole = TransformFile.read(links.get(19).file());
    assertThat(whole.details().get(0).stored()).hasSize(2);
    assertThat(links.get(19).file()).hasSize(links.get(0).file().toFile().length());
    assertThat(links.get(19).error()).isLessThan(0.05);
    Composition back = exact.inverse();
    for (int x = 2; x < frame.size()[0] - 2; x += 3) {
      double[] point = frame.indexToWorld().apply(Arrays.copyOf(new double[] {x, 25, 7}, d));
      assertThat(TestTransforms.distance(whole.applyInverse(point), back.apply(point)))
          .as("at %d", x)
          .isLessThan(0.03);
    }
  }

  @Test
  void aMapTooSteepForItsNodesSaysByHowMuchItMisses() {
    Geometry frame = Geometry.of(200, 200).withSpacing("mm", 0.5, 0.5);
    Affine still = Affine.identity(2);

    LargeChain.Link link = follow(chain(frame), 0, ripple(frame, still, 6, 0), still);

    assertThat(link.error()).isGreaterThan(0.5);
  }

  private LargeChain chain(Geometry frame) {
    return new LargeChain(frame, 1, new Checkpoints(folder.resolve("work"), new Impatient(2), 2));
  }

  private LargeChain.Link follow(LargeChain chain, int t, DeformationMap step, Affine drift) {
    Geometry frame = step.reference();
    step.save(folder.resolve("step.diffeoj"));
    new DeformationMap(frame, frame, drift, Velocity.zero(frame))
        .save(folder.resolve("coarse.diffeoj"));
    return chain.follow(
        "frame-" + t,
        folder.resolve("step.diffeoj"),
        folder.resolve("coarse.diffeoj"),
        new Phase("", 0, 1));
  }

  private static DeformationMap ripple(Geometry frame, Affine drift, double height, double phase) {
    return TestTransforms.of(
        frame,
        frame,
        drift,
        at ->
            IntStream.range(0, at.length)
                .mapToDouble(a -> height * Math.sin(at[(a + 1) % 2] / 6 + phase + a))
                .toArray());
  }
}
