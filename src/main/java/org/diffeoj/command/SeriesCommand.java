package org.diffeoj.command;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.diffeoj.files.Outputs;
import org.diffeoj.imagej.Images;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Values;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.transform.Transform;
import org.diffeoj.view.LazyImage;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.PairFiles;
import org.diffeoj.workflow.pair.TransformFolder;
import org.diffeoj.workflow.series.Series;
import org.diffeoj.workflow.series.SeriesFrame;
import org.diffeoj.workflow.series.SeriesStack;
import org.diffeoj.workflow.series.SeriesTable;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Stabilises a time-lapse: it finds all transforms, then deforms. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Register Series",
    description = "Stabilises the frames of a 2D or 3D time-lapse.",
    visible = false,
    headless = true)
public final class SeriesCommand extends RegistrationCommand {
  @Parameter(
      label = "Stack",
      description = "A hyperstack of frames. In a stack with one frame, the slices are aligned.",
      autoFill = false,
      persist = false,
      attrs = {@Attr(name = Hint.POSITIONAL), @Attr(name = Hint.STREAMED)})
  @Nullable ImagePlus stack;

  @Parameter(
      label = "Reference (first, previous, mean or N)",
      description = "What frames are registered to: first, previous, mean, or a number from 1.",
      required = false,
      persist = false)
  String reference = "first";

  @Parameter(
      label = "Mask",
      description =
          "An image of a frame's size that is 0 where every frame is to be ignored, such as on a time stamp.",
      required = false,
      autoFill = false,
      persist = false)
  @Nullable ImagePlus mask;

  @Parameter(
      label = "Mean image",
      description =
          "Also return the mean of the steadied frames. A folder of results always has it, as mean.tif.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.FIJI_ONLY))
  boolean showMean;

  @Parameter(
      label = "Velocity stack",
      description = "Also return each frame's velocity.",
      required = false,
      persist = false)
  boolean velocity;

  @Parameter(
      label = "Jacobian stack",
      description = "Also return each frame's Jacobian: above 1 where the frame is the larger.",
      required = false,
      persist = false)
  boolean jacobian;

  @Parameter(
      label = "Output folder",
      description =
          "Where to write deformed.tif, mean.tif, frames.csv and one transform per frame.",
      style = "directory",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.SHELL_REQUIRED))
  @Nullable File out;

  @Parameter(label = "Mean", type = ItemIO.OUTPUT)
  @Nullable ImagePlus mean;

  @Parameter(label = "Deformed", type = ItemIO.OUTPUT)
  @Nullable ImagePlus deformed;

  @Parameter(label = "Velocities", type = ItemIO.OUTPUT)
  @Nullable ImagePlus velocities;

  @Parameter(label = "Jacobians", type = ItemIO.OUTPUT)
  @Nullable ImagePlus jacobians;

  @Parameter(label = "Frames", type = ItemIO.OUTPUT)
  @Nullable ResultsTable frames;

  @Parameter(label = "Transforms", type = ItemIO.OUTPUT)
  Transform @Nullable [] transforms;

  /** Has every option at its default. */
  public SeriesCommand() {}

  @Override
  protected void execute() {
    SeriesStack input = new SeriesStack(Objects.requireNonNull(stack), channel, host());
    Series series =
        new Series(
            input.count(),
            input::forMatching,
            settings(),
            mask == null ? null : ChannelChoice.mean(Images.frame(mask, 0)),
            input.registering());
    Consumer<Consumer<SeriesFrame>> registration = toReference(series, input.count());
    if (out == null) {
      keepInMemory(input, registration);
    } else {
      write(input, registration, out.toPath());
    }
  }

  private Consumer<Consumer<SeriesFrame>> toReference(Series series, int count) {
    String word = reference.strip().toLowerCase(Locale.ROOT);
    int number = word.matches("[0-9]{1,9}") ? Integer.parseInt(word) : 0;
    if (number >= 1 && number <= count) {
      return results -> series.toFrame(number - 1, results);
    }
    return switch (word) {
      case "first" -> series::toFirst;
      case "previous" -> series::toPrevious;
      case "mean" -> series::toMean;
      default ->
          throw Values.refusal(
              "reference", "first, previous, mean or a number from 1 to " + count, reference);
    };
  }

  private void keepInMemory(SeriesStack input, Consumer<Consumer<SeriesFrame>> registration) {
    Transform[] found = new Transform[input.count()];
    IntFunction<Transform> maps = index -> found[index];
    deformed(input, index -> Transform.identity(input.geometry())).requireRoom();
    SeriesTable table = register(input, registration, (index, map) -> found[index] = map);
    frames = table.results().toImageJ();
    transforms = found;
    Consumer<LazyImage> show =
        image -> deformed = image.toImage(resultTitle(input.image(), "deformed"));
    if (showMean) {
      mean = deformedAndMean(input, maps, table, show).toImage(resultTitle(input.image(), "mean"));
    } else {
      show.accept(deformed(input, maps));
    }
    if (velocity) {
      velocities =
          input.stackOf(Quantity::velocity, maps).toImage(resultTitle(input.image(), "velocity"));
    }
    if (jacobian) {
      jacobians =
          input.stackOf(Quantity::jacobian, maps).toImage(resultTitle(input.image(), "jacobian"));
    }
  }

  /** The transforms wait on disk, so that memory does not limit the number of frames. */
  private void write(SeriesStack input, Consumer<Consumer<SeriesFrame>> registration, Path folder) {
    try (Outputs outputs = new Outputs(overwrite, inputFiles())) {
      Path deformedFile = outputs.reserve(folder.resolve(PairFiles.DEFORMED));
      Path velocityFile = outputs.reserve(folder.resolve(PairFiles.VELOCITY));
      Path jacobianFile = outputs.reserve(folder.resolve(PairFiles.JACOBIAN));
      List<Path> files = new TransformFolder(folder).reserve(outputs, input.count());
      Path meanFile = outputs.reserve(folder.resolve("mean.tif"));
      Path tableFile = outputs.reserve(folder.resolve("frames.csv"));

      SeriesTable table =
          register(input, registration, (index, map) -> TransformFile.write(map, files.get(index)));
      table.results().write(tableFile);
      IntFunction<Transform> maps = index -> TransformFile.read(files.get(index));
      deformedAndMean(input, maps, table, image -> image.write(deformedFile)).write(meanFile);
      if (velocity) {
        input.stackOf(Quantity::velocity, maps).write(velocityFile);
      }
      if (jacobian) {
        input.stackOf(Quantity::jacobian, maps).write(jacobianFile);
      }
      outputs.commit();
    }
  }

  private SeriesTable register(
      SeriesStack input,
      Consumer<Consumer<SeriesFrame>> registration,
      BiConsumer<Integer, Transform> keep) {
    SeriesTable table = new SeriesTable(input.geometry().dimensions());
    registration.accept(
        frame -> {
          keep.accept(frame.index(), frame.transform());
          table.add(frame);
        });
    table.warnings().forEach(host()::warn);
    return table;
  }

  private LazyImage deformedAndMean(
      SeriesStack input, IntFunction<Transform> maps, SeriesTable table, Consumer<LazyImage> use) {
    return input.deformedAndMean(
        index -> Chain.of(maps.apply(index)),
        Names.constant(Interpolation.class, interpolation),
        fill,
        table::isPlaced,
        use);
  }

  private LazyImage deformed(SeriesStack input, IntFunction<Transform> maps) {
    return input.deformed(
        index -> Chain.of(maps.apply(index)),
        Names.constant(Interpolation.class, interpolation),
        fill);
  }
}
