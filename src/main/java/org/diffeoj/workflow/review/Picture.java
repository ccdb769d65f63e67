package org.diffeoj.workflow.review;

import ij.process.LUT;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.Source;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.blocks.Regions;
import org.diffeoj.workflow.blocks.Resolution;

/** An image of any size as the review shows it: each channel has a colour and a contrast. */
public final class Picture {
  private static final double SATURATED = 0.001;
  private static final int SAMPLES = 20_000;

  private final List<Resolution> levels;
  private final int[] matched;
  private final boolean averaged;
  private final List<Channel> channels = new CopyOnWriteArrayList<>();
  private final Lazy<Image> coarse = new Lazy<>(this::readCoarse);

  /** The value {@code white} gets the colour, which is 0xRRGGBB. */
  public record Channel(String name, int colour, double black, double white, boolean shown) {
    public Channel with(double newBlack, double newWhite, boolean isShown) {
      return new Channel(name, colour, newBlack, newWhite, isShown);
    }
  }

  private Picture(List<Resolution> levels, Layout layout, List<Integer> choice) {
    this.levels = levels;
    averaged = choice.get(0) < 0;
    matched =
        choice.get(0) > 0
            ? choice.stream().mapToInt(number -> number - 1).toArray()
            : IntStream.range(0, layout.valueChannels()).toArray();
    float[][] all = whole();
    for (int c = 0; c < all.length; c++) {
      channels.add(channel(layout, c, all[c]));
    }
  }

  /**
   * One frame; with a slice from 0, that section alone. The matched channels count as in {@link
   * ChannelChoice}.
   */
  public static Picture of(Source source, int slice, int frame, List<Integer> matched) {
    return new Picture(Resolution.of(source, slice, frame), source.layout(), matched);
  }

  public static Picture of(Image image) {
    return new Picture(
        Resolution.of(image),
        Layout.plain(image.geometry(), image.channels().size(), SampleType.FLOAT32, List.of()),
        List.of(0));
  }

  public Geometry geometry() {
    return levels.get(0).geometry();
  }

  /** Any thread may replace one. */
  public List<Channel> channels() {
    return channels;
  }

  /** The matched channels, small enough to be registered whole. */
  public Image coarse() {
    return coarse.get();
  }

  /**
   * Each channel at the dots of a window, and NaN beyond the image. The way leads from a grid of
   * this image to those dots, whose width is given in its units.
   */
  float[][] at(Function<Geometry, Warp> way, double dot) {
    Resolution level =
        levels.stream()
            .reduce(
                (finer, coarser) ->
                    Arrays.stream(coarser.geometry().spacing()).min().orElseThrow() < 1.5 * dot
                        ? coarser
                        : finer)
            .orElseThrow();
    float[] fills = new float[channels.size()];
    Arrays.fill(fills, Float.NaN);
    boolean magnified = level.geometry().spacing()[0] > 6 * dot;
    return Regions.resample(
        way.apply(level.geometry()),
        level.reader(),
        magnified ? Interpolation.NEAREST : Interpolation.LINEAR,
        fills);
  }

  /** The sum of the channels that {@link #coarse} has. */
  float[] matched(float[][] values) {
    float[] sum = new float[values[0].length];
    IntStream.of(matched)
        .forEach(c -> Fields.add(averaged ? 1.0 / matched.length : 1, values[c], sum));
    return sum;
  }

  /** As 0xAARRGGBB, clear beyond the image. */
  int[] colours(float[][] values) {
    int[] argb = new int[values[0].length];
    for (int c = 0; c < values.length; c++) {
      addChannel(channels.get(c), values[c], argb);
    }
    return argb;
  }

  private static void addChannel(Channel channel, float[] values, int[] argb) {
    for (int i = 0; i < argb.length; i++) {
      if (!Float.isNaN(values[i])) {
        double share =
            channel.shown
                ? Math.max(
                    0, Math.min(1, (values[i] - channel.black) / (channel.white - channel.black)))
                : 0;
        int sum = 0xFF000000;
        for (int shift = 0; shift < 24; shift += 8) {
          sum |=
              Math.min(
                      255,
                      (argb[i] >> shift & 0xFF)
                          + (int) (share * (channel.colour >> shift & 0xFF) + 0.5))
                  << shift;
        }
        argb[i] = sum;
      }
    }
  }

  private float[][] whole() {
    Resolution last = levels.get(levels.size() - 1);
    return last.reader().apply(Region.of(last.geometry().size()));
  }

  private Image readCoarse() {
    float[][] all = whole();
    return Pixels.wrap(
        levels.get(levels.size() - 1).geometry(),
        averaged ? List.of(matched(all)) : IntStream.of(matched).mapToObj(c -> all[c]).toList());
  }

  private static Channel channel(Layout layout, int index, float[] values) {
    int count = layout.valueChannels();
    String name = layout.valueChannelNames().get(index);
    LUT lut =
        layout.look.luts().isEmpty() || count > layout.channels()
            ? Appearance.usualLut(index, count)
            : layout.look.lutOf(index);
    int colour =
        count == 1 || (lut.getRGB(255) & 0xFFFFFF) == 0 ? 0xFFFFFF : lut.getRGB(255) & 0xFFFFFF;
    if (count > layout.channels()) {
      return new Channel(name, colour, 0, 255, true);
    }
    double[] sorted =
        IntStream.range(0, SAMPLES)
            .mapToDouble(i -> values[(int) ((long) i * values.length / SAMPLES)])
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    int clipped = (int) (SATURATED * sorted.length);
    double black = sorted.length == 0 ? 0 : sorted[clipped];
    double white = sorted.length == 0 ? 0 : sorted[sorted.length - 1 - clipped];

    return new Channel(
        name,
        colour,
        black,
        white > black ? white : Math.max(black + 1, ValueRange.of(values).max()),
        true);
  }
}
