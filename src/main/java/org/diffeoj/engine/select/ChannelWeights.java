package org.diffeoj.engine.select;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prealign.Pose;
import org.diffeoj.engine.prealign.Prealigner;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.similarity.BlockScale;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.parallel.Parallel;

/**
 * How much each channel counts: in full unless blocks find far less in it than in the best one, and
 * not at all if they find no more than chance gives.
 */
public final class ChannelWeights {
  private ChannelWeights() {}

  /** Empty if all count alike. The pose is that of all channels together. */
  public static Optional<double[]> of(Plan plan, ImagePair images, Supplier<Pose> pose) {
    if (images.channels() == 1
        || plan.settings().weights().length > 0
        || !plan.protocol().inexact()
        || images.isBlank()) {
      return Optional.empty();
    }
    double convincing = Tuning.in(images.placed().dimensions()).convincing();
    double[] evidence = evidence(images, pose.get());
    // Useless channels may have hidden the pose, so each gets a search of its own.
    for (int c = 0; c < images.channels() && most(evidence) < 2 * convincing; c++) {
      double[] alone = evidence(images, Prealigner.prealign(plan, only(images, c), null));
      evidence = most(alone) > most(evidence) ? alone : evidence;
    }
    double full = Tuning.MAJORITY * (most(evidence) - Tuning.SIGNIFICANT);
    double[] weights =
        Arrays.stream(evidence)
            .map(
                own ->
                    Math.max(
                        0, Math.min(1, Math.rint(10 * (own - Tuning.SIGNIFICANT) / full) / 10)))
            .toArray();
    return most(evidence) > convincing && Arrays.stream(weights).anyMatch(weight -> weight < 1)
        ? Optional.of(weights)
        : Optional.empty();
  }

  private static double[] evidence(ImagePair images, Pose pose) {
    Mapping mapping = pose.mapping();
    Overlay.Flow flow =
        mapping.velocity() == null
            ? Overlay.Flow.NONE
            : Overlay.Flow.of(images.transformOf(mapping));
    BlockScale scale = BlockScale.middle(images.placed().dimensions());
    double[] evidence = new double[images.channels()];
    Parallel.tasks(
        evidence.length,
        c -> {
          ImagePair channel = only(images, c);
          // With its outline, which may be all that a channel has.
          Overlay overlay =
              new BlockScale(scale.cells(), scale.block(), scale.reach(), false)
                  .overlay(channel, mapping.alignment(), flow);
          evidence[c] =
              channel.isBlank()
                  ? 0
                  : Math.max(
                      scale.match(overlay).significance(),
                      scale.matchDetail(overlay).significance());
        });
    return evidence;
  }

  private static ImagePair only(ImagePair images, int channel) {
    return images.weighted(
        IntStream.range(0, images.channels()).mapToDouble(c -> c == channel ? 1 : 0).toArray());
  }

  private static double most(double[] values) {
    return Arrays.stream(values).max().orElseThrow();
  }
}
