package org.diffeoj.workflow.merge;

import ij.ImagePlus;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Corrections;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.options.Host;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.view.LazyImage;
import org.diffeoj.workflow.pair.Canvas;
import org.diffeoj.workflow.pair.Group;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.review.Picture;
import org.diffeoj.workflow.review.Subject;
import org.jspecify.annotations.Nullable;

/** Registers rounds of staining onto the first, and joins their channels. */
public final class Merger {
  private final Group group;
  private final Host host;
  private final Staining first;
  private final SortedMap<Integer, Placed> placed = new TreeMap<>();

  private record Placed(Staining round, DeformationMap transform) {}

  public Merger(
      Group group, @Nullable String channel, Settings settings, Amendments amendments, Host host) {
    this.group = group;
    this.host = host;
    first = Staining.open(group.name(0), group.file(0));
    List<String> channels = Staining.channels(group, channel);
    Image reference = first.shared(channels.get(0));
    placed.put(0, new Placed(first, DeformationMap.identity(reference.geometry())));
    group.note(0, Verdict.GOOD, 1, 0, "");
    for (int i = 1; i < group.size(); i++) {
      int index = i;
      host.progress(0.9 * (i - 1) / (group.size() - 1), "Registering " + group.name(i));
      group
          .attempt(
              index,
              () -> register(index, reference, channels.get(index), settings, amendments.of(index)))
          .ifPresent(
              result ->
                  group.note(
                      index,
                      result.verdict(),
                      result.agreement(),
                      result.error(),
                      String.join(" ", result.warnings())));
    }
  }

  /** A round beside the first. */
  public static Subject subject(
      Group group, @Nullable String channel, Settings settings, int index) {
    List<String> channels = Staining.channels(group, channel);
    IntFunction<Picture> picture =
        i -> {
          Staining round = Staining.open(group.name(i), group.file(i));
          return Picture.of(round.source(), -1, 0, round.choice(channels.get(i)).template());
        };
    Subject subject = Subject.of(() -> picture.apply(0), () -> picture.apply(index), settings);
    return index == 0 ? subject.registeredBy(null) : subject;
  }

  /** By the round's index, for those that were placed. */
  public void forEachTransform(BiConsumer<Integer, DeformationMap> action) {
    placed.forEach((index, round) -> action.accept(index, round.transform));
  }

  /**
   * Every channel of every round that was placed, named after both, on the first round's pixels.
   */
  public LazyImage merged(Rendering rendering) {
    List<Placed> rounds = List.copyOf(placed.values());
    rounds.forEach(
        each -> rendering.warnOfLoss(each.round.name(), Canvas.cutOff(each.transform), host));
    Region canvas = rendering.region(rounds.size(), i -> rounds.get(i).transform, host);
    Layout layout =
        Staining.merged(rounds.stream().map(Placed::round).toList())
            .on(Placement.crop(first.layout().geometry(), Placement.interval(canvas)));
    return new LazyImage(
        layout,
        sink -> {
          Map<Integer, Resampler> resamplers = new HashMap<>();
          for (int z = 0; z < layout.slices(); z++) {
            for (Map.Entry<Integer, Placed> entry : placed.entrySet()) {
              Placed round = entry.getValue();
              float[][] planes =
                  new float[round.round.layout().valueChannels()][layout.planePixels()];
              resamplers
                  .computeIfAbsent(
                      entry.getKey(),
                      index ->
                          resampler(
                              round,
                              index == 0 ? rendering.with(Interpolation.NEAREST) : rendering,
                              canvas))
                  .plane(z, planes);
              for (float[] plane : planes) {
                sink.accept(layout.encode(new float[][] {plane}, 0));
              }
              if (z == layout.slices() - 1) {
                resamplers.remove(entry.getKey());
              }
            }
          }
        });
  }

  private Result register(
      int index, Image reference, String shared, Settings settings, Corrections corrections) {
    Staining round = Staining.open(group.name(index), group.file(index));
    Result result = corrections.run(Registration.of(reference, round.shared(shared)), settings);
    if (result.verdict() != Verdict.FAILED) {
      placed.put(index, new Placed(round, result.map()));
    }
    return result;
  }

  private Resampler resampler(Placed placedRound, Rendering rendering, Region canvas) {
    Staining round = placedRound.round;
    ImagePlus image = round.source().virtual();
    int channels = round.layout().valueChannels();
    Resampler.Source source =
        z -> {
          Image section = Images.section(image, z, 0);
          return IntStream.range(0, channels)
              .mapToObj(c -> Pixels.plane(section, c, 0))
              .toArray(float[][]::new);
        };
    Warp warp =
        Composition.of(placedRound.transform)
            .warp(round.layout().geometry(), first.layout().geometry())
            .onto(canvas);
    return new Resampler(
        warp,
        source,
        channels,
        rendering.interpolation(),
        rendering.fill(),
        Runtime.getRuntime().maxMemory() / 4 / placed.size());
  }
}
