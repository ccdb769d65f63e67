package org.diffeoj.workflow.atlas;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.engine.prepare.Intensities;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.map.Pixels;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.register.Monitor;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.transform.Transform;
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

  private final Group group;
  private final @Nullable String channel;
  private final Settings settings;
  private final Monitor monitor;
  private final Checkpoints checkpoints;

  /** By name, so that the order in which they were given plays no part. */
  private final List<Integer> order;

  /** Those that the last round placed, each read from its checkpoint when asked for. */
  private final Map<Integer, Supplier<Checkpoints.Member>> members = new LinkedHashMap<>();

  public Atlas(
      Group group, @Nullable String channel, Settings settings, Path out, Monitor monitor) {
    this.group = group;
    this.channel = channel;
    this.settings = settings;
    this.monitor = monitor;
    order =
        IntStream.range(0, group.size())
            .boxed()
            .sorted(Comparator.comparing(group::name).thenComparing(group::file))
            .toList();
    Map<String, Object> facts = new LinkedHashMap<>(settings.toMap());
    facts.remove("threads");
    facts.remove("symmetric", false); // It is newer than the checkpoints.
    facts.put("channel", String.valueOf(channel));
    for (int index = 0; index < group.size(); index++) {
      File file = group.file(index).toFile();
      facts.put(index + " " + file.getName(), file.length() + " " + file.lastModified());
    }
    checkpoints = new Checkpoints(out, facts.toString());
  }

  /** The mean and the spread of the images, each scaled to [0, 1]. */
  public RunningMean build() {
    Geometry geometry = begin();
    for (int round = 2; round <= ROUNDS; round++) {
      Draft draft = new Draft(geometry, members, this::read);
      registerAll(index -> draft.register(index, settings), round, "round-" + round);
      if (members.size() < 2) {
        throw noMatch();
      }
    }
    RunningMean mean = new RunningMean(geometry);
    forEachTransform((index, transform) -> mean.add(read(index), Chain.of(transform)));
    return mean;
  }

  /** From each image that was placed onto the atlas, by the image's index. */
  public void forEachTransform(BiConsumer<Integer, Transform> action) {
    members.forEach((index, member) -> action.accept(index, member.get().transform()));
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
                      Deformation.ontoTarget(own, Chain.of(transform), Interpolation.LABELS, 0)
                          .write(file);
                      return ImageFiles.openVirtual(file);
                    })
                .ifPresent(carried::add));
    labels.conclude();
    if (carried.isEmpty()) {
      throw new InputException(
          "None of the labels can be used. Correct them and run the job again; it goes on from here.");
    }
    return Consensus.of(carried);
  }

  /** Call it when the results are in place. */
  public void removeCheckpoints() {
    checkpoints.remove();
  }

  /** Begins with the first image that most others match, so that an odd one out costs nothing. */
  private Geometry begin() {
    for (int seed : order) {
      Optional<Image> image = group.attempt(seed, () -> read(seed));
      if (image.isPresent()) {
        registerAll(
            index -> Registration.of(image.get(), read(index)).settings(settings).run(),
            1,
            "onto-" + seed);
        if (members.size() > 1 && 2 * members.size() >= group.size()) {
          return image.get().geometry();
        }
      }
    }
    throw noMatch();
  }

  private InputException noMatch() {
    group.conclude();
    return new InputException(
        "Fewer than half of the images match each other, so they have no atlas. See the warnings.");
  }

  private void registerAll(IntFunction<Result> registration, int round, String prefix) {
    members.clear();
    for (int i = 0; i < order.size(); i++) {
      int index = order.get(i);
      monitor.progress(
          (round - 1 + (double) i / order.size()) / (ROUNDS + 0.5),
          "Round " + round + " of " + ROUNDS + ": " + group.name(index));
      Parallel.checkCancelled();
      String name = prefix + "-" + index;
      group
          .attempt(index, () -> checkpoints.get(name, () -> registration.apply(index)))
          .ifPresent(
              found -> {
                group.note(
                    index, found.verdict(), found.agreement(), found.error(), found.warnings());
                if (found.verdict() != Verdict.FAILED) {
                  // It holds no registration, which would keep every earlier round's mean in
                  // memory.
                  members.put(index, () -> checkpoints.read(name));
                }
              });
    }
  }

  /** Scaled, so that a bright image does not outweigh the others. */
  private Image read(int index) {
    ImagePlus file = ImageFiles.open(group.file(index));
    Image image = MatchedPair.of(file, file, channel, warning -> {}).template();
    List<float[]> channels = new ArrayList<>();
    for (int c = 0; c < image.channels().size(); c++) {
      Raster raster = Intensities.read(image, c, null, "image");
      channels.add(Intensities.scale(raster, Intensities.clippedRange(raster)).values());
    }
    return Pixels.wrap(image.geometry(), channels);
  }
}
