package org.diffeoj.workflow.merge;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Source;
import org.diffeoj.map.TransformFile;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.transform.Transform;
import org.diffeoj.workflow.blocks.BlockRegistration;
import org.diffeoj.workflow.blocks.Carrying;
import org.diffeoj.workflow.blocks.LargeImage;
import org.diffeoj.workflow.blocks.Sizes;
import org.diffeoj.workflow.blocks.Work;
import org.diffeoj.workflow.pair.Group;
import org.diffeoj.workflow.pair.TransformFolder;
import org.jspecify.annotations.Nullable;

/** As {@link Merger}, by blocks and into a pyramid. */
public record LargeMerger(Group group, Work work) {
  /** Whether the first round is a store, or too large to be registered whole. */
  public static boolean isNeeded(Group group, Settings settings) {
    Source first = ImageFiles.source(group.file(0));
    return Sizes.isStore(first) || Sizes.needBlocks(first, first, 1, settings);
  }

  /**
   * Gives the writers of the merged image, and of the transforms of the rounds that were placed.
   */
  public Map<Path, Consumer<Path>> merge(
      @Nullable String channel,
      Settings settings,
      Interpolation interpolation,
      double fill,
      Path merged,
      TransformFolder folder) {
    String shared = Staining.sharedChannel(group, channel);
    Staining first = Staining.open(group.name(0), group.file(0));
    SortedMap<Integer, Staining> rounds = new TreeMap<>(Map.of(0, first));
    List<Path> transforms = new ArrayList<>(List.of(work.file("identity.diffeoj")));
    Transform.identity(first.layout().geometry()).save(transforms.get(0));
    BlockRegistration.Side reference = side(first, shared);
    group.note(0, Verdict.GOOD, 1, 0, "");
    for (int i = 1; i < group.size(); i++) {
      int index = i;
      Work.Phase phase =
          new Work.Phase("", 0.7 * (i - 1) / (group.size() - 1), 0.7 * i / (group.size() - 1));
      group.attempt(
          index,
          () -> {
            Staining round = Staining.open(group.name(index), group.file(index));
            BlockRegistration found =
                new BlockRegistration(
                    "round-" + index,
                    reference,
                    side(round, shared),
                    settings,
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
            }
            return found.verdict();
          });
    }
    String name = String.valueOf(merged.getFileName());
    LargeImage image = new LargeImage(work, name, Staining.merged(List.copyOf(rounds.values())));
    Map<Path, Consumer<Path>> writers = new LinkedHashMap<>();
    IntStream.range(0, Math.max(group.size(), folder.earlier()))
        .forEach(index -> writers.put(folder.file(index), file -> {}));
    int channels = 0;
    int place = 0;
    for (Map.Entry<Integer, Staining> round : rounds.entrySet()) {
      Path transform = transforms.get(place);
      Work.Phase phase =
          new Work.Phase("", 0.7, 0.9)
              .part(
                  "Deforming " + round.getValue().name(),
                  (double) place / rounds.size(),
                  (place + 1.0) / rounds.size());
      Carrying.of(
              round.getValue().source(),
              List.of(transform),
              false,
              place++ == 0 ? Interpolation.NEAREST : interpolation,
              fill,
              image.store(),
              channels)
          .run(name + "-cells-" + round.getKey(), work, phase);
      channels += round.getValue().layout().valueChannels();
      writers.put(
          folder.file(round.getKey()),
          file -> TransformFile.write(Transform.load(transform), file));
    }
    writers.put(merged, work.moving(image.finish(false, new Work.Phase("", 0.9, 1))));
    return writers;
  }

  private static BlockRegistration.Side side(Staining round, String channel) {
    return new BlockRegistration.Side(round.source(), round.choice(channel).template(), null);
  }
}
