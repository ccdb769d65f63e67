package org.diffeoj.workflow.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.Movie;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Format;
import org.diffeoj.job.Job;
import org.diffeoj.job.Phase;
import org.diffeoj.map.TransformFile;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.blocks.LargeImage;
import org.diffeoj.workflow.blocks.LargeMean;
import org.diffeoj.workflow.blocks.LargeStack;
import org.diffeoj.workflow.blocks.Side;
import org.diffeoj.workflow.blocks.Sizes;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.Clock;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.pair.TransformFolder;
import org.jspecify.annotations.Nullable;

/** A series whose frames go by blocks, from its files to its results. */
public record LargeSeries(List<Side> frames, Settings settings) {
  /**
   * A single file of one frame is a stack of sections, whose planes are read one by one. Small
   * frames are far quicker in memory, where they are tracked or start from their neighbours.
   */
  public static boolean isNeeded(
      Source first, boolean several, @Nullable String channel, Settings settings, Format result) {
    Layout layout = first.layout();
    int channels = ChannelChoice.of(channel, layout, layout).count(layout);
    return (layout.frames() > 1 || (several && !Movie.hasBarePages(first)))
        && !Sizes.isOneBlock(first, channels)
        && Sizes.goByBlocks(first, first, channels, settings, result);
  }

  /** Those of so many files, in their order. */
  public static List<Side> frames(
      int count, IntFunction<Source> files, @Nullable String channel, @Nullable Path mask) {
    Movie.join(files.apply(0).path(), count, files); // Refuses files that are unlike.
    List<Side> frames = new ArrayList<>();
    for (int f = 0; f < count; f++) {
      Source file = files.apply(f);
      List<Integer> matched = ChannelChoice.of(channel, file.layout(), file.layout()).template();
      IntStream.range(0, file.layout().frames())
          .forEach(frame -> frames.add(new Side(file, frame, matched, mask)));
    }
    return frames;
  }

  /**
   * Writes all that a series does. The table is of the coarse copies' maps.
   *
   * @param grid the reference's
   */
  public void write(Job job, Rendering rendering, Geometry grid, Consumer<LargeWalk> registration) {
    Source first = frames.get(0).image();
    Format format = job.format(Sizes.usualFormat(first));
    Path deformedFile = job.reserve(format.fileName("deformed"));
    List<Path> results = TransformFolder.reserve(job, frames.size());
    Path meanFile = job.reserve(format.fileName("mean"));
    Path tableFile = job.reserve(TransformFolder.FRAMES);
    Layout layout = first.layout().withFrames(frames.size());
    LargeImage.requireWritable(format.fileName("deformed"), layout.on(grid));

    Checkpoints work = job.checkpoints(settings.threads());
    SeriesTable table = new SeriesTable(grid.dimensions(), Clock.of(layout.calibration));
    List<Path> files = new ArrayList<>();
    Consumer<LargeWalk.Placed> keep =
        frame -> {
          table.add(frame.coarse());
          TransformFile.write(TransformFile.read(frame.file()), results.get(files.size()));
          files.add(frame.file());
        };
    registration.accept(
        new LargeWalk(frames, settings, job.amendments(), work, new Phase("", 0, 0.8), keep));
    table.warn(rendering, job.host());
    table.results().write(tableFile);
    table.members().forEach(job::add);

    LargeStack stack = LargeStack.of(work, rendering, frames, files);
    Region canvas = stack.canvas(grid);
    List<Integer> placed =
        IntStream.range(0, frames.size()).filter(table::isPlaced).boxed().toList();
    Consumer<Path> mean =
        new LargeMean(
                work,
                placed.stream()
                    .map(frames::get)
                    .map(f -> Side.whole(f.image(), f.frame()))
                    .toList(),
                placed.stream().map(files::get).toList(),
                grid)
            .asResult(format.fileName("mean"), canvas, new Phase("Averaging", 0.8, 0.88));
    stack
        .carry(format.fileName("deformed"), layout.on(grid), canvas, new Phase("", 0.88, 1))
        .accept(deformedFile);
    mean.accept(meanFile);
  }
}
