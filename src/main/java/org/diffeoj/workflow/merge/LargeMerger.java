package org.diffeoj.workflow.merge;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Format;
import org.diffeoj.job.Phase;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.blocks.BlockRegistration;
import org.diffeoj.workflow.blocks.Carrying;
import org.diffeoj.workflow.blocks.LargeImage;
import org.diffeoj.workflow.blocks.Side;
import org.diffeoj.workflow.blocks.Sizes;
import org.diffeoj.workflow.pair.Canvas;
import org.diffeoj.workflow.pair.Group;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.pair.Route;
import org.jspecify.annotations.Nullable;

/** As {@link Merger}, by blocks and into a pyramid. */
public record LargeMerger(Group group, Amendments amendments, Checkpoints work) {
  /** As the first round tells. The result is tiled whatever its format, so a store always does. */
  public static boolean isNeeded(Group group, Settings settings) {
    Source first = ImageFiles.source(group.file(0));
    return Sizes.goByBlocks(first, first, 1, settings, Format.OME_ZARR);
  }

  /** Writes the merged image, and the transforms of the rounds that were placed. */
  public void merge(
      @Nullable String channel,
      Settings settings,
      Rendering rendering,
      Path merged,
      List<Path> files) {
    List<String> shared = Staining.channels(group, channel);
    Staining first = Staining.open(group.name(0), group.file(0));
    SortedMap<Integer, Staining> rounds = new TreeMap<>(Map.of(0, first));
    List<Path> transforms = new ArrayList<>(List.of(work.file("identity.diffeoj")));
    DeformationMap.identity(first.layout().geometry()).save(transforms.get(0));
    Side reference = side(first, shared.get(0));
    group.note(0, Verdict.GOOD, 1, 0, "");
    for (int i = 1; i < group.size(); i++) {
      int index = i;
      Phase phase = new Phase("", 0, 0.7).step(i - 1, group.size() - 1);
      group.attempt(
          index,
          () -> {
            Staining round = Staining.open(group.name(index), group.file(index));
            BlockRegistration found =
                new BlockRegistration(
                    "round-" + index,
                    reference,
                    side(round, shared.get(index)),
                    settings,
                    amendments.of(index),
                    UnaryOperator.identity(),
                    work,
                    phase);
            group.note(
                index,
                found.verdict(),
                found.coarse().agreement(),
                found.error().mean(),
                String.join(" ", found.warnings()));
            if (found.verdict() != Verdict.FAILED) {
              rounds.put(index, round);
              transforms.add(found.file());
              rendering.warnOfLoss(round.name(), Canvas.cutOff(found.coarse().map()), work.host());
            }
            return found.verdict();
          });
    }
    String name = String.valueOf(merged.getFileName());
    LargeImage image =
        new LargeImage(
            work,
            name,
            Staining.merged(List.copyOf(rounds.values())),
            rendering.region(transforms, work.host()));
    int channels = 0;
    int place = 0;
    for (Map.Entry<Integer, Staining> round : rounds.entrySet()) {
      Path transform = transforms.get(place);
      Phase phase =
          new Phase("Deforming " + round.getValue().name(), 0.7, 0.9).step(place, rounds.size());
      Carrying.of(
              round.getValue().source(),
              Route.of(transform),
              place++ == 0 ? rendering.with(Interpolation.NEAREST) : rendering,
              image.slot(channels))
          .run(name + "-cells-" + round.getKey(), work, phase);
      channels += round.getValue().layout().valueChannels();
      TransformFile.write(TransformFile.read(transform), files.get(round.getKey()));
    }
    image.finish(false, new Phase("", 0.9, 1)).accept(merged);
  }

  private static Side side(Staining round, String channel) {
    return new Side(round.source(), 0, round.choice(channel).template(), null);
  }
}
