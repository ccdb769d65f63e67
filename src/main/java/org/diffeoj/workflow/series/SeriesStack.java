package org.diffeoj.workflow.series;

import ij.ImagePlus;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.options.Host;
import org.diffeoj.options.Values;
import org.diffeoj.parallel.InOrder;
import org.diffeoj.register.Monitor;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.view.Deformation;
import org.diffeoj.view.LazyImage;
import org.diffeoj.view.Maps;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.Clock;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.pair.RunningMean;
import org.jspecify.annotations.Nullable;

/** An ImageJ stack as a series: its frames or, if it has only one, its slices as 2D sections. */
public final class SeriesStack {
  /** The part of the progress bar that comes before the deforming. */
  private static final double REGISTERING = 0.9;

  /** Such frames are deformed side by side, because one alone keeps the threads waiting. */
  private static final long SMALL_FRAME_BYTES = 2 << 20;

  /** A group holds several copies of each frame, which must leave most of the heap free. */
  private static final int FRAMES_IN_HEAP = 32 * Pace.GROUP_LENGTH;

  private final ImagePlus image;
  private final Layout layout;
  private final boolean sections;
  private final ChannelChoice channel;
  private final Host host;

  public SeriesStack(ImagePlus image, @Nullable String channelOption, Host host) {
    this.image = image;
    this.host = host;
    sections = image.getNFrames() == 1;
    layout = sections ? Layout.of(image).withSections(image.getNSlices()) : Layout.of(image);
    if (count() < 2) {
      throw new InputException(
          "'"
              + image.getTitle()
              + "' has one frame and one slice, so it is no series. If its channels are really"
              + " frames, correct that in Image > Properties.");
    }
    int channels = read(0).channels().size();
    channel = ChannelChoice.of(channelOption, channels, channels, channels != layout.channels());
    if (!channel.reference().equals(channel.template())) {
      throw Values.refusal("channel", "all, mean or one number in a series", channel.toString());
    }
  }

  public ImagePlus image() {
    return image;
  }

  public int count() {
    return sections ? layout.slices() : layout.frames();
  }

  public Geometry geometry() {
    return layout.geometry();
  }

  /** The chosen channels of one frame or section, counted from 0. */
  public Image forMatching(int index) {
    return channel.ofTemplate(read(index));
  }

  /** All channels of one frame or section. */
  public Image read(int index) {
    return sections ? Images.sectionForMatching(image, index, 0) : Images.forMatching(image, index);
  }

  /** An image from elsewhere, with the channels that the frames are matched by. */
  public Image asReference(ImagePlus other) {
    if (other.getNFrames() > 1 || (other.getNSlices() > 1 && geometry().dimensions() == 2)) {
      throw new InputException(
          "The reference '" + other.getTitle() + "' is a stack. Give one frame, or their mean.");
    }
    Image all = Images.forMatching(other, 0);
    if (all.channels().size() == read(0).channels().size()) {
      return channel.ofTemplate(all);
    } else if (forMatching(0).channels().size() > 1) {
      throw new InputException(
          "The reference '"
              + other.getTitle()
              + "' has other channels than the frames. Choose one with the option channel.");
    }
    return ChannelChoice.mean(all);
  }

  public Clock clock() {
    return Clock.of(layout.calibration);
  }

  /** Leaves room on the progress bar for {@link #deformed}. */
  public Monitor registering() {
    return (fraction, status) -> host.progress(REGISTERING * fraction, status);
  }

  /** All channels, each frame interpolated once through its own chain. */
  public LazyImage deformed(IntFunction<Composition> chains, Rendering rendering) {
    return deformed(deformations(chains, rendering), index -> false, (c, z, plane) -> {});
  }

  /** Hands on the {@link #deformed} frames, and returns the mean of those that were placed. */
  public LazyImage deformedAndMean(
      IntFunction<Composition> chains,
      Rendering rendering,
      IntPredicate placed,
      Consumer<LazyImage> use) {
    IntFunction<Deformation> deformations = deformations(chains, rendering);
    RunningMean mean = new RunningMean(deformations.apply(0).layout().geometry());
    if (rendering.interpolation() == Interpolation.CUBIC && !layout.isIndexed()) {
      use.accept(deformed(deformations, placed, mean::add));
    } else {
      // Labels and indices into a palette have no mean, so it takes a pass of its own.
      use.accept(deformed(deformations, index -> false, (c, z, plane) -> {}));
      IntStream.range(0, count())
          .filter(placed)
          .forEach(index -> mean.add(read(index), deformations.apply(index).warp()));
    }
    return Maps.floats(mean.mean());
  }

  /** Refuses a stack that has not one frame for each transform. */
  public SeriesStack withFrames(int transforms) {
    if (count() != transforms) {
      throw new InputException(
          "'"
              + image.getTitle()
              + "' has "
              + count()
              + " frames, but the series has "
              + transforms
              + " transforms. Give a movie of the same length, or one .diffeoj file.");
    }
    return this;
  }

  /** A quantity of each frame's transform, with the stack's frame interval or slice spacing. */
  public LazyImage stackOf(
      Function<DeformationMap, Quantity> quantity, IntFunction<DeformationMap> maps) {
    Quantity first = quantity.apply(maps.apply(0));
    return frameByFrame(
        Maps.coloured(
            layout.on(first.geometry()).asFloats(first.names().toArray(new String[0])), first),
        (sink, index) -> Maps.planes(quantity.apply(maps.apply(index)), sink));
  }

  private IntFunction<Deformation> deformations(
      IntFunction<Composition> chains, Rendering rendering) {
    IntFunction<Deformation> plain =
        index ->
            Deformation.of(image, chains.apply(index), rendering.interpolation(), rendering.fill());
    Region canvas =
        rendering.canvas().region(count(), index -> plain.apply(index).warp(), host::warn);
    return index -> plain.apply(index).onto(canvas);
  }

  private LazyImage deformed(
      IntFunction<Deformation> deformations, IntPredicate watched, Deformation.Watcher watcher) {
    Layout result = layout.on(deformations.apply(0).layout().geometry());
    long small = Math.min(SMALL_FRAME_BYTES, Runtime.getRuntime().maxMemory() / FRAMES_IN_HEAP);
    int group =
        geometry().dimensions() == 2 && result.bytes() / count() <= small ? Pace.GROUP_LENGTH : 1;
    return new LazyImage(
        result,
        sink -> {
          for (int first = 0; first < count(); first += group) {
            int end = Math.min(count(), first + group);
            InOrder.run(
                IntStream.range(first, end)
                    .mapToObj(
                        index ->
                            task(
                                index,
                                deformations.apply(index),
                                sink,
                                watched.test(index) ? watcher : null))
                    .toList());
            host.progress(REGISTERING + (1 - REGISTERING) * end / count(), "Deforming");
          }
        });
  }

  /** A 2D frame is read at once, since a stack serves only one thread. */
  private InOrder.Task task(
      int index,
      Deformation deformation,
      Consumer<Object> sink,
      Deformation.@Nullable Watcher watcher) {
    Image section =
        geometry().dimensions() == 3
            ? null
            : Images.section(image, sections ? index : 0, sections ? 0 : index);
    return inTurn -> {
      if (watcher != null) {
        deformation.showTo((c, z, plane) -> inTurn.execute(() -> watcher.see(c, z, plane)));
      }
      Consumer<Object> planes = plane -> inTurn.execute(() -> sink.accept(plane));
      if (section == null) {
        deformation.frame(index, planes);
      } else {
        deformation.section(section, planes);
      }
    };
  }

  private LazyImage frameByFrame(Layout result, ObjIntConsumer<Consumer<Object>> frame) {
    return new LazyImage(
        result,
        sink -> {
          for (int index = 0; index < count(); index++) {
            frame.accept(sink, index);
          }
        });
  }
}
