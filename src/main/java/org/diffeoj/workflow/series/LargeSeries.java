package org.diffeoj.workflow.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.Movie;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Corrections;
import org.diffeoj.job.Format;
import org.diffeoj.job.Job;
import org.diffeoj.job.Phase;
import org.diffeoj.map.TransformFile;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.blocks.BlockRegistration;
import org.diffeoj.workflow.blocks.BlockRegistration.Side;
import org.diffeoj.workflow.blocks.LargeImage;
import org.diffeoj.workflow.blocks.LargeStack;
import org.diffeoj.workflow.blocks.Sizes;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.Clock;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.pair.TransformFolder;
import org.diffeoj.workflow.series.SeriesFrame.Status;
import org.jspecify.annotations.Nullable;

/** Registers each frame of a series to one reference, by blocks. */
public record LargeSeries(Side reference, List<Side> frames, Settings settings) {
  /** A single file of one frame is a stack of sections, whose planes are read one by one. */
  public static boolean isNeeded(
      Source first, boolean several, @Nullable String channel, Settings settings, Format result) {
    Layout layout = first.layout();
    int channels = ChannelChoice.of(channel, layout, layout).count(layout);
    return (layout.frames() > 1 || (several && !Movie.hasBarePages(first)))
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

  /** Writes all that a series does, but the mean. The table is of the coarse copies' maps. */
  public void write(Job job, Rendering rendering) {
    Source first = frames.get(0).image();
    String name = job.format(Sizes.usualFormat(first)).fileName("deformed");
    Path deformed = job.reserve(name);
    List<Path> results = TransformFolder.reserve(job, frames.size());
    Path tableFile = job.reserve(TransformFolder.FRAMES);
    Layout layout =
        first.layout().withFrames(frames.size()).on(reference.image().layout().geometry());
    LargeImage.requireWritable(name, layout);

    Checkpoints work = job.checkpoints(settings.threads());
    SeriesTable table =
        new SeriesTable(layout.geometry().dimensions(), Clock.of(layout.calibration));
    List<Path> files = new ArrayList<>();
    for (int t = 0; t < frames.size(); t++) {
      Phase phase = new Phase("", 0.8 * t / frames.size(), 0.8 * (t + 1) / frames.size());
      files.add(register(t, job.amendments().of(t), work, phase, table));
      TransformFile.write(TransformFile.read(files.get(t)), results.get(t));
    }
    table.warn(rendering, job.host());
    table.results().write(tableFile);
    table.members().forEach(job::add);
    new LargeStack(work, rendering, new Phase("", 0.8, 1))
        .carry(name, layout, frames, files)
        .accept(deformed);
  }

  private Path register(
      int index, Corrections corrections, Checkpoints work, Phase phase, SeriesTable table) {
    Side frame = frames.get(index);
    if (frame.equals(reference)) {
      return unmoved(index, Status.REFERENCE, List.of(), work, table);
    }
    BlockRegistration found =
        new BlockRegistration(
            "frame-" + index,
            reference,
            frame,
            settings,
            corrections,
            UnaryOperator.identity(),
            work,
            phase);
    if (found.verdict() == Verdict.FAILED) {
      return unmoved(index, Status.FAILED, found.warnings(), work, table);
    }
    table.add(
        new SeriesFrame(
            index, Status.REGISTERED, found.coarse().map(), found.coarse(), found.warnings()),
        found.verdict());
    return found.file();
  }

  private Path unmoved(
      int index, Status status, List<String> notes, Checkpoints work, SeriesTable table) {
    Geometry fixed = reference.image().layout().geometry();
    SeriesFrame frame =
        SeriesFrame.unmoved(
            index, status, fixed, frames.get(index).image().layout().geometry(), notes);
    table.add(frame);
    Path file = work.file("unmoved-" + index + ".diffeoj");
    frame.transform().save(file);
    return file;
  }
}
