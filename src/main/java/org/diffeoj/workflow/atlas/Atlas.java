package org.diffeoj.workflow.atlas;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Intensities;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.imagej.WideIntegers;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.options.Host;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.view.Deformation;
import org.diffeoj.view.LazyImage;
import org.diffeoj.workflow.measure.LabelImage;
import org.diffeoj.workflow.pair.Group;
import org.diffeoj.workflow.pair.MatchedPair;
import org.diffeoj.workflow.pair.RunningMean;
import org.jspecify.annotations.Nullable;

/**
 * Builds a group's mean in rounds. Each registers every image to the others so far, and averages
 * them in the mean of their shapes, so that the image it began with is forgotten. It holds one
 * image at a time.
 */
public final class Atlas {
  private static final int ROUNDS = 4;

  /** An image is tried on so many others before all are registered to it. */
  private static final int PROBES = 4;

  private final Group group;

  /** The labels that guide the match, if any do. */
  private final @Nullable Group guides;

  private final @Nullable String channel;
  private final Settings settings;
  private final Host host;
  private final Checkpoints checkpoints;
  private final WideIntegers ids = new WideIntegers();

  /** By name, so that the order in which they were given plays no part. */
  private final List<Integer> order;

  /** Those that the last round placed, each read from its checkpoint when asked for. */
  private final Map<Integer, Supplier<DeformationMap>> members = new LinkedHashMap<>();

  public Atlas(
      Group group,
      @Nullable Group guides,
      @Nullable String channel,
      Settings settings,
      Checkpoints checkpoints) {
    this.group = group;
    this.guides = guides;
    this.channel = channel;
    this.settings = settings;
    this.checkpoints = checkpoints;
    host = checkpoints.host();
    order =
        IntStream.range(0, group.size())
            .boxed()
            .sorted(Comparator.comparing(group::name).thenComparing(group::file))
            .toList();
  }

  /** The mean and the spread of the images, each scaled to [0, 1]. */
  public RunningMean build(Amendments amendments) {
    int[] size = begin().size();
    for (int round = 2; round <= ROUNDS; round++) {
      Draft draft = new Draft(size, members, this::read, guides == null ? null : this::guide);
      // Corrections are drawn on the last round's grid, so the rounds before it must stay as they
      // were.
      Amendments made = round == ROUNDS ? amendments : Amendments.NONE;
      registerAll(
          index -> made.of(index).run(draft.registration(index), settings),
          round,
          "round-" + round);
      if (members.size() < 2) {
        throw noMatch();
      }
    }
    RunningMean mean = new RunningMean(members.values().iterator().next().get().reference());
    forEachTransform((index, transform) -> mean.add(read(index), Composition.of(transform)));
    return mean;
  }

  /** From each image that was placed onto the atlas, by the image's index. */
  public void forEachTransform(BiConsumer<Integer, DeformationMap> action) {
    members.forEach((index, member) -> action.accept(index, member.get()));
  }

  /** The label that most of the placed images have, given one file of labels for each image. */
  public LazyImage consensus(Group labels) {
    List<ImagePlus> carried = new ArrayList<>();
    forEachTransform(
        (index, transform) ->
            labels
                .attempt(
                    index,
                    () -> {
                      Path file = checkpoints.file("labels-" + index + ".tif");
                      ImagePlus own = ImageFiles.openVirtual(labels.file(index));
                      LabelImage.check(
                          own, transform.template(), "Give the labels in the order of the images.");
                      Deformation.ontoTarget(
                              own, Composition.of(transform), Interpolation.LABELS, 0)
                          .write(file);
                      return ImageFiles.openVirtual(file);
                    })
                .ifPresent(carried::add));
    labels.conclude();
    if (carried.isEmpty()) {
      throw new InputException(
          "None of the labels can be used. Correct them and run the job again; it goes on from here.");
    }
    return new Consensus(carried, List.of()).labels();
  }

  /**
   * Begins with the first image that most others match, so that an odd one out costs nothing. Few
   * get a whole round, so a hopeless group is refused in a time in proportion to its size.
   */
  private Geometry begin() {
    int rounds = 0;
    for (int place = 0; place < order.size() && rounds < Tuning.RETRIES; place++) {
      int seed = order.get(place);
      Optional<Image> image = group.attempt(seed, () -> read(seed));
      IntFunction<Result> onto =
          index -> {
            Registration pair =
                Registration.of(image.orElseThrow(), read(index)).settings(settings);
            return (guides == null
                    ? pair
                    : pair.labels(guide(seed).channels().get(0), guide(index).channels().get(0)))
                .run();
          };
      if (image.isPresent()
          && probes(place)
              .anyMatch(i -> Match.of(group, i, checkpoints, "onto-" + seed, onto).isPresent())) {
        rounds++;
        registerAll(onto, 1, "onto-" + seed);
        if (members.size() > 1 && 2 * members.size() >= group.size()) {
          return image.get().geometry();
        }
      }
    }
    throw noMatch();
  }

  /** Other images, spread evenly over the order. */
  private IntStream probes(int place) {
    int others = order.size() - 1;
    return IntStream.range(0, PROBES)
        .map(i -> order.get((place + 1 + i * others / PROBES) % order.size()))
        .distinct();
  }

  private InputException noMatch() {
    group.conclude();
    return new InputException(
        "Fewer than half of the images match each other, so they have no atlas. See the warnings.");
  }

  private void registerAll(IntFunction<Result> registration, int round, String prefix) {
    Map<Integer, Match> placed = new LinkedHashMap<>();
    for (int i = 0; i < order.size(); i++) {
      int index = order.get(i);
      host.progress(
          (round - 1 + (double) i / order.size()) / (ROUNDS + 0.5),
          "Round " + round + " of " + ROUNDS + ": " + group.name(index));
      Match.of(group, index, checkpoints, prefix, registration)
          .ifPresent(match -> placed.put(index, match));
    }
    double[] agreements = placed.values().stream().mapToDouble(Match::agreement).sorted().toArray();
    members.clear();
    placed.forEach(
        (index, match) -> {
          if (match.agreement() < Tuning.UNMATCHED * agreements[(agreements.length - 1) / 2]) {
            String why = "It matches far worse than the other images do.";
            group.note(index, Verdict.FAILED, match.agreement(), Double.NaN, why);
          } else {
            members.put(index, () -> TransformFile.read(Match.file(checkpoints, prefix, index)));
          }
        });
  }

  /** As floats, with the same stand-in for a large number in every file. */
  private Image guide(int index) {
    Geometry grid = ImageFiles.source(group.file(index)).layout().geometry();
    LabelImage labels =
        new LabelImage(
            ImageFiles.openVirtual(Objects.requireNonNull(guides).file(index)),
            grid,
            "Give the labels in the order of the images.");
    float[] values = grid.grid().newField();
    for (int z = 0, i = 0; z < grid.grid().size(2); z++) {
      for (long id : labels.plane(z)) {
        values[i++] = ids.toFloat(id);
      }
    }
    return Pixels.wrap(grid, List.of(values));
  }

  /** Scaled, so that a bright image does not outweigh the others. */
  private Image read(int index) {
    ImagePlus file = ImageFiles.open(group.file(index));
    if (file.getNFrames() > 1) {
      host.warn("'" + file.getTitle() + "' has several frames, and only the first is used.");
    }
    Image image = MatchedPair.of(file, file, channel, warning -> {}).template();
    List<float[]> channels = new ArrayList<>();
    for (int c = 0; c < image.channels().size(); c++) {
      Raster raster = Intensities.read(image, c, null, "image");
      channels.add(Intensities.scale(raster, Intensities.clippedRange(raster)).values());
    }
    return Pixels.wrap(image.geometry(), channels);
  }
}
