package org.diffeoj.workflow.locate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.zarr.ZarrFormat;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.blocks.Side;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.jspecify.annotations.Nullable;

/** One section as it is stored: a file, or a slice or frame of a stack. */
public record Slide(String name, Source source, int slice, int frame) {
  /** A stack, or the files of a folder, which may differ in size. */
  public static List<Slide> all(Path path) {
    if (!Files.isDirectory(path) || ZarrFormat.recognises(path)) {
      return all(ImageFiles.source(path));
    }
    return ImageFiles.list(path).stream()
        .map(ImageFiles::source)
        .flatMap(file -> all(file).stream())
        .toList();
  }

  public static List<Slide> all(Source stack) {
    Layout layout = stack.layout();
    if (layout.slices() > 1 && layout.frames() > 1) {
      throw new InputException(
          "'" + stack.title() + "' has both slices and frames. Give one stack of sections.");
    }
    int count = layout.slices() * layout.frames();
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Slide(
                    count == 1 ? stack.title() : "section " + (i + 1),
                    stack,
                    i % layout.slices(),
                    i / layout.slices()))
        .toList();
  }

  public Geometry geometry() {
    return source.layout().withSections(1).geometry();
  }

  /**
   * The distance between the slices of its stack, or NaN. ImageJ says 1 or the pixel's width where
   * it was not told.
   */
  public double statedSpacing() {
    double[] spacing = source.layout().geometry().spacing();
    return spacing.length == 3 && spacing[2] != 1 && spacing[2] != spacing[0]
        ? spacing[2]
        : Double.NaN;
  }

  /** The channels that are matched, of a copy that fits in memory. */
  Image read(@Nullable String channel, Checkpoints work) {
    ChannelChoice choice = ChannelChoice.of(channel, source.layout(), source.layout());
    if (!source.levels().isEmpty() && source.layout().slices() == 1) {
      return new Side(source, frame, choice.reference(), null)
          .coarsest(work, new Phase("Reading " + name, 0, 0));
    }
    return choice.ofReference(Images.sectionForMatching(source.virtual(), slice, frame));
  }

  /** Reads all channels of any region of its pixels. */
  Function<Region, float[][]> reader() {
    int[] channels = IntStream.range(0, source.layout().valueChannels()).toArray();
    if (!source.levels().isEmpty()) {
      Chunked chunks = Chunked.of(source, 0);
      return region ->
          chunks.read(
              new Region(
                  new int[] {region.min(0), region.min(1), slice},
                  new int[] {region.size(0), region.size(1), 1}),
              frame,
              channels);
    }
    Image whole = Images.section(source.virtual(), slice, frame);
    return region ->
        IntStream.of(channels)
            .mapToObj(c -> Pixels.toFloats(Pixels.crop(whole, Placement.interval(region)), c))
            .toArray(float[][]::new);
  }
}
