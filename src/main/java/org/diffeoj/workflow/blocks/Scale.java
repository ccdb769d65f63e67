package org.diffeoj.workflow.blocks;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Source;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.jspecify.annotations.Nullable;

/**
 * An image's matched channels at one resolution, as any process can open them.
 *
 * @param level within the file
 * @param mean whether the channels are averaged into one
 * @param mask a file that covers the whole image, at any resolution
 */
record Scale(
    String file,
    int level,
    int frame,
    Geometry geometry,
    int[] channels,
    boolean mean,
    @Nullable String mask,
    Geometry whole)
    implements Serializable {
  static Scale of(Side side) {
    Source source = side.image();
    int channel = side.channels().get(0);
    Path mask = side.mask();
    Layout layout = source.layout();
    int[] channels =
        channel > 0
            ? side.channels().stream().mapToInt(number -> number - 1).toArray()
            : IntStream.range(0, layout.valueChannels()).toArray();
    return new Scale(
        source.path().toAbsolutePath().toString(),
        0,
        side.frame(),
        side.geometry(),
        channels,
        channel < 0,
        mask == null ? null : mask.toAbsolutePath().toString(),
        side.geometry());
  }

  int count() {
    return mean ? 1 : channels.length;
  }

  /** With so many of its channels, or as many as there are, from this one on. */
  Scale part(int first, int most) {
    int[] some =
        mean ? channels : Arrays.copyOfRange(channels, first, Math.min(count(), first + most));
    return new Scale(file, level, frame, geometry, some, mean, mask, whole);
  }

  Chunked chunked() {
    return Chunked.of(ImageFiles.source(Path.of(file)), level);
  }

  /** Without the mask. */
  Function<Region, float[][]> plainReader(Chunked image) {
    return region -> {
      float[][] values = image.read(region, frame, channels);
      for (int c = 1; c < values.length && mean; c++) {
        Fields.combine(1.0 / (c + 1), values[c], c / (c + 1.0), values[0], values[0]);
      }
      return Arrays.copyOf(values, count());
    };
  }

  /** NaN also in the canvas fill. */
  Function<Region, float[][]> reader(FillMask fill) {
    Function<Region, float[][]> masked = reader(chunked());
    return region -> {
      float[][] values = masked.apply(region);
      fill.clear(geometry, region, values);
      return values;
    };
  }

  /** NaN where the mask is 0. */
  Function<Region, float[][]> reader(Chunked image) {
    Function<Region, float[][]> plain = plainReader(image);
    if (mask == null) {
      return plain;
    }
    Chunked counts = Chunked.of(ImageFiles.source(Path.of(mask)), 0);
    Geometry own = counts.layout().geometry();
    if (!Placement.fits(own, whole)) {
      throw new InputException(
          "The mask '"
              + mask
              + "' of "
              + Placement.describe(own)
              + " does not cover its image of "
              + Placement.describe(whole)
              + ". It may have any resolution, but must show the same field.");
    }
    Warp warp =
        Composition.of(DeformationMap.identity(whole))
            .warp(
                own,
                Placement.of(own, whole).then(whole.indexToWorld()),
                geometry,
                geometry.indexToWorld());
    return region -> {
      float[][] values = plain.apply(region);
      float[] counted =
          Regions.resample(
              warp.within(Placement.interval(region)),
              part -> counts.read(part, 0, 0),
              Interpolation.NEAREST,
              1)[0];
      for (float[] channel : values) {
        for (int i = 0; i < channel.length; i++) {
          channel[i] = Math.abs(counted[i]) > 0 ? channel[i] : Float.NaN;
        }
      }
      return values;
    };
  }

  Image load() {
    return Pixels.wrap(geometry, List.of(reader(chunked()).apply(Region.of(geometry.size()))));
  }
}
