package org.diffeoj.command;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.Movie;
import org.diffeoj.io.Unread;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Format;
import org.diffeoj.job.Job;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Values;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Transform;
import org.diffeoj.view.LazyImage;
import org.diffeoj.workflow.blocks.Side;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.TransformFolder;
import org.diffeoj.workflow.review.Picture;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Subject;
import org.diffeoj.workflow.series.Anchors;
import org.diffeoj.workflow.series.LargeSeries;
import org.diffeoj.workflow.series.LargeWalk;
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
      attrs = {@Attr(name = Hint.POSITIONAL), @Attr(name = Hint.BY_CHUNK)})
  @Nullable ImagePlus stack;

  @Parameter(
      label = "Further files",
      description = "The files in which the movie goes on, in their order.",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.POSITIONAL),
        @Attr(name = Hint.SHELL_OPTIONAL),
        @Attr(name = Hint.ADVANCED)
      })
  File @Nullable [] more;

  @Parameter(
      label = "Register to",
      description =
          "What frames are registered to: first, previous, mean, a number from 1, or another image.",
      required = false,
      persist = false)
  String reference = "first";

  @Parameter(
      label = "Mask",
      description =
          "An image of a frame's size that is 0 where every frame is to be ignored, such as on a time stamp.",
      required = false,
      autoFill = false,
      persist = false,
      attrs = @Attr(name = Hint.BY_CHUNK))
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
  @Internal
  public Map<String, List<Path>> inputFiles() {
    Map<String, List<Path>> files = super.inputFiles();
    if (namesAnImage() && new File(reference).exists()) {
      files.put("reference", List.of(Path.of(reference)));
    }
    return files;
  }

  @Override
  void register() {
    ImagePlus other = namesAnImage() ? referenceImage() : null;
    if (out == null) {
      SeriesStack input = new SeriesStack(movie(), channels(), host());
      keepInMemory(input, registration(input, other));
      return;
    }
    try (Job job = Job.inFolder(this, out.toPath())) {
      if (goesByBlocks(other, job.format(Format.TIFF))) {
        writeByBlocks(other, job);
      } else {
        SeriesStack input = new SeriesStack(movie(), channels(), host());
        write(input, registration(input, other), job);
      }
      job.commit();
    }
  }

  private String referenceWord() {
    return reference.strip().toLowerCase(Locale.ROOT);
  }

  private boolean namesAnImage() {
    return !referenceWord().matches("first|previous|mean|[-+]?[0-9]*");
  }

  private ImagePlus referenceImage() {
    try {
      ImagePlus image = host().image(reference, Unread::new);
      warnOfNotes(image);
      return image;
    } catch (InputException e) {
      throw new File(reference).exists()
          ? e
          : Values.refusal("reference", "first, previous, mean, a number or an image", reference);
    }
  }

  /** The index of the frame that the option numbers. */
  private int referenceFrame(int count) {
    int number = referenceWord().matches("[0-9]{1,9}") ? Integer.parseInt(referenceWord()) : 0;
    if (number < 1 || number > count) {
      throw Values.refusal(
          "reference", "first, previous, mean, an image or a number from 1 to " + count, reference);
    }
    return number - 1;
  }

  private ImagePlus movie() {
    if (more == null) {
      return Unread.streamed(Objects.requireNonNull(stack));
    }
    ImagePlus joined = Movie.join(file(0).path(), 1 + more.length, this::file).virtual();
    warnOfNotes(joined);
    return joined;
  }

  private Source file(int index) {
    if (index > 0) {
      return ImageFiles.source(Objects.requireNonNull(more)[index - 1].toPath());
    }
    return source(Objects.requireNonNull(stack));
  }

  /** That needs files. */
  private boolean goesByBlocks(@Nullable ImagePlus other, Format result) {
    return stack instanceof Unread
        && (other == null || other instanceof Unread)
        && (mask == null || mask instanceof Unread)
        && !(velocity || jacobian)
        && LargeSeries.isNeeded(file(0), more != null, channels(), settings(), result);
  }

  private void writeByBlocks(@Nullable ImagePlus other, Job job) {
    Path maskFile = mask == null ? null : source(mask).path();
    List<Side> all =
        LargeSeries.frames(more == null ? 1 : 1 + more.length, this::file, channels(), maskFile);
    LargeSeries series = new LargeSeries(all, settings());
    if (other != null) {
      Side fixed = LargeSeries.frames(1, i -> source(other), channels(), null).get(0);
      series.write(job, rendering(), fixed.geometry(), walk -> walk.toImage(fixed));
      return;
    }
    Consumer<LargeWalk> registration =
        switch (referenceWord()) {
          case "first" -> LargeWalk::toFirst;
          case "previous" -> LargeWalk::toPrevious;
          case "mean" -> LargeWalk::toMean;
          default -> walk -> walk.toFrame(referenceFrame(all.size()));
        };
    series.write(job, rendering(), all.get(0).geometry(), registration);
  }

  private Consumer<Consumer<SeriesFrame>> registration(
      SeriesStack input, @Nullable ImagePlus other) {
    Series series =
        new Series(
            input.count(),
            input::forMatching,
            settings(),
            mask == null ? null : ChannelChoice.mean(Images.frame(Unread.loaded(mask), 0)),
            amendments(),
            input.registering());
    if (other != null) {
      Image fixed = input.asReference(Unread.loaded(other));
      return results -> series.toImage(fixed, results);
    }
    return switch (referenceWord()) {
      case "first" -> series::toFirst;
      case "previous" -> series::toPrevious;
      case "mean" -> series::toMean;
      default -> {
        int index = referenceFrame(input.count());
        yield results -> series.toFrame(index, results);
      }
    };
  }

  private void keepInMemory(SeriesStack input, Consumer<Consumer<SeriesFrame>> registration) {
    DeformationMap[] found = new DeformationMap[input.count()];
    IntFunction<DeformationMap> maps = index -> found[index];
    deformed(input, index -> DeformationMap.identity(input.geometry())).requireRoom();
    SeriesTable table = register(input, registration, (index, map) -> found[index] = map);
    frames = table.results().toImageJ();
    transforms = found;
    keep(table.members(), maps);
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
  private void write(SeriesStack input, Consumer<Consumer<SeriesFrame>> registration, Job job) {
    Path deformedFile = job.reserveImage("deformed");
    Path velocityFile = velocity ? job.reserveImage("velocity") : null;
    Path jacobianFile = jacobian ? job.reserveImage("jacobian") : null;
    List<Path> files = TransformFolder.reserve(job, input.count());
    Path meanFile = job.reserveImage("mean");
    Path tableFile = job.reserve(TransformFolder.FRAMES);
    ImageFiles.checkWritable(deformedFile, Layout.of(input.image()));

    SeriesTable table =
        register(input, registration, (index, map) -> TransformFile.write(map, files.get(index)));
    table.results().write(tableFile);
    table.members().forEach(job::add);
    IntFunction<DeformationMap> maps = index -> TransformFile.read(files.get(index));
    deformedAndMean(input, maps, table, image -> image.write(deformedFile)).write(meanFile);
    if (velocityFile != null) {
      input.stackOf(Quantity::velocity, maps).write(velocityFile);
    }
    if (jacobianFile != null) {
      input.stackOf(Quantity::jacobian, maps).write(jacobianFile);
    }
  }

  private SeriesTable register(
      SeriesStack input,
      Consumer<Consumer<SeriesFrame>> registration,
      BiConsumer<Integer, DeformationMap> keep) {
    SeriesTable table = new SeriesTable(input.geometry().dimensions(), input.clock());
    registration.accept(
        frame -> {
          keep.accept(frame.index(), frame.transform());
          table.add(frame);
        });
    table.warn(rendering(), host());
    return table;
  }

  private LazyImage deformedAndMean(
      SeriesStack input,
      IntFunction<DeformationMap> maps,
      SeriesTable table,
      Consumer<LazyImage> use) {
    return input.deformedAndMean(
        index -> Composition.of(maps.apply(index)), rendering(), table::isPlaced, use);
  }

  private LazyImage deformed(SeriesStack input, IntFunction<DeformationMap> maps) {
    return input.deformed(index -> Composition.of(maps.apply(index)), rendering());
  }

  @Override
  @Internal
  public Subject subject(Project project, int member) {
    int count = project.members().size();
    IntFunction<Picture> frames =
        index ->
            picture(
                more == null ? file(0) : Movie.join(file(0).path(), 1 + more.length, this::file),
                index);
    if (namesAnImage()) {
      return Subject.of(
          () -> picture(source(referenceImage()), 0), () -> frames.apply(member), settings());
    }
    Anchors anchors = new Anchors(count, index -> frames.apply(index).coarse());
    // The mean lies where the middle frame does.
    int anchor =
        switch (referenceWord()) {
          case "first" -> anchors.first();
          case "previous" -> project.partnerOf(member);
          case "mean" -> anchors.middle();
          default -> referenceFrame(count);
        };
    Subject subject =
        Subject.of(() -> frames.apply(anchor), () -> frames.apply(member), settings())
            .withPartner(referenceWord().equals("previous") ? anchor : -1);
    return project.members().get(member).verdict().isEmpty() ? subject.registeredBy(null) : subject;
  }

  private Picture picture(Source movie, int index) {
    Layout layout = movie.layout();
    boolean sections =
        layout.frames() == 1
            && (!namesAnImage() || Unread.layout(Objects.requireNonNull(stack)).frames() == 1)
            && more == null;
    List<Integer> matched =
        ChannelChoice.of(layout.valueChannels() == 1 ? null : channels(), layout, layout)
            .template();
    return Picture.of(movie, sections ? index : -1, sections ? 0 : index, matched);
  }
}
