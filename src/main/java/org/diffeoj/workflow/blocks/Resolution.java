package org.diffeoj.workflow.blocks;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Source;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/** An image at one resolution, of which any region can be read, with one array for each channel. */
public record Resolution(Geometry geometry, Function<Region, float[][]> reader) {
  /**
   * The finest first: a file's own, and then averages, down to one that is small enough to be held.
   */
  public static List<Resolution> of(Source source, int slice, int frame) {
    Layout layout = slice < 0 ? source.layout() : source.layout().withSections(1);
    if (source.levels().isEmpty()) {
      return of(
          slice < 0
              ? Images.frame(source.virtual(), frame)
              : Images.section(source.virtual(), slice, frame));
    }
    int[] channels = IntStream.range(0, layout.valueChannels()).toArray();
    List<Resolution> stored = new ArrayList<>();
    for (int index = 0; index < source.levels().size(); index++) {
      Chunked level = Chunked.of(source, index);
      if (slice < 0 || level.chunks().size()[2] == source.layout().slices()) {
        stored.add(
            new Resolution(
                index == 0 ? layout.geometry() : Binning.stored(layout.geometry(), level.chunks()),
                region ->
                    level.read(
                        slice < 0
                            ? region
                            : new Region(
                                new int[] {region.min(0), region.min(1), slice},
                                new int[] {region.size(0), region.size(1), 1}),
                        frame,
                        channels)));
      }
    }
    return completed(stored, channels.length);
  }

  public static List<Resolution> of(Image image) {
    int channels = image.channels().size();
    return completed(
        List.of(
            new Resolution(
                image.geometry(),
                region -> {
                  Image part = Pixels.crop(image, Placement.interval(region));
                  return IntStream.range(0, channels)
                      .mapToObj(c -> Pixels.toFloats(part, c))
                      .toArray(float[][]::new);
                })),
        channels);
  }

  /** The stored levels go first, and each gap between them is filled. */
  private static List<Resolution> completed(List<Resolution> stored, int channels) {
    List<Resolution> all = new ArrayList<>(List.of(stored.get(0)));
    for (Resolution last = stored.get(0); last.geometry.pixels() > Scales.WHOLE; all.add(last)) {
      Resolution half = last.halved(channels);
      double finer = last.geometry.pixels();
      last =
          stored.stream()
              .filter(
                  own ->
                      own.geometry.pixels() < finer
                          && own.geometry.pixels() > 0.9 * half.geometry.pixels())
              .findFirst()
              .orElse(half);
    }
    all.add(all.remove(all.size() - 1).held());
    return all;
  }

  private Resolution halved(int channels) {
    int[] factors = Binning.factors(geometry, 2);
    return new Resolution(
        Binning.binned(geometry, factors),
        region -> Binning.read(reader, geometry.size(), channels, factors, region, false));
  }

  private Resolution held() {
    Region whole = Region.of(geometry.size());
    Lazy<float[][]> values = new Lazy<>(() -> reader.apply(whole));
    return new Resolution(
        geometry,
        region ->
            Stream.of(values.get())
                .map(
                    channel -> {
                      float[] part = new float[(int) region.points()];
                      whole.copy(channel, region, part);
                      return part;
                    })
                .toArray(float[][]::new));
  }
}
