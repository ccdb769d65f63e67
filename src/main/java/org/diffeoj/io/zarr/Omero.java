package org.diffeoj.io.zarr;

import ij.IJ;
import ij.process.LUT;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.map.pixels.ValueRange;

/** The names, colours and display ranges of a store's channels. */
record Omero(List<String> names, Appearance look) {
  static Omero read(Json attributes, int count) {
    List<Json> channels = attributes.get("ome").or(attributes).get("omero").get("channels").items();
    if (channels.size() != count) {
      return new Omero(List.of(), Appearance.PLAIN);
    }
    List<String> names = channels.stream().map(channel -> channel.get("label").text("")).toList();
    return new Omero(
        String.join("", names).isEmpty() ? List.of() : names,
        new Appearance(channels.stream().map(Omero::lut).toList(), IJ.COMPOSITE, false));
  }

  /**
   * A channel without a display range gets that of the values in the middle of the coarsest level.
   */
  static List<Map<Object, Object>> describe(Layout layout, Chunked coarsest) {
    boolean rgb = layout.samples.type() == SampleType.RGB;
    int[] size = coarsest.chunks().size();
    int[] chunk = coarsest.chunks().chunkSize();
    Region middle =
        new Region(IntStream.range(0, 3).map(a -> (size[a] - chunk[a]) / 2).toArray(), chunk);
    List<Map<Object, Object>> channels = new ArrayList<>();
    for (int c = 0; c < layout.valueChannels(); c++) {
      LUT lut =
          rgb
              ? Appearance.usualLut(c % 3, 3)
              : layout.look.luts().isEmpty()
                  ? Appearance.usualLut(c, layout.channels())
                  : layout.look.lutOf(c);
      ValueRange range =
          rgb
              ? new ValueRange(0, 255)
              : lut.min < lut.max
                  ? new ValueRange(
                      (float) layout.calibration.getCValue(lut.min),
                      (float) layout.calibration.getCValue(lut.max))
                  : range(coarsest.read(middle, 0, c)[0]);
      channels.add(
          ZarrStore.object(
              "label",
              !rgb && c < layout.channelNames().size() ? layout.channelNames().get(c) : "",
              "color",
              "%06X".formatted((lut.getRGB(255) | lut.getRGB(0)) & 0xffffff),
              "active",
              true,
              "window",
              ZarrStore.object(
                  "min",
                  range.min(),
                  "max",
                  range.max(),
                  "start",
                  range.min(),
                  "end",
                  range.max())));
    }
    return channels;
  }

  private static ValueRange range(float[] values) {
    DoubleSummaryStatistics all =
        IntStream.range(0, values.length)
            .mapToDouble(i -> values[i])
            .filter(Double::isFinite)
            .summaryStatistics();
    return all.getMin() < all.getMax()
        ? new ValueRange((float) all.getMin(), (float) all.getMax())
        : new ValueRange(0, (float) Math.max(1, all.getMax()));
  }

  /** ImageJ finds the range itself, since it counts signed values otherwise. */
  private static LUT lut(Json channel) {
    String colour = channel.get("color").text("").replace("#", "");
    return Appearance.ramp(
        colour.matches("\\p{XDigit}{6}") ? Integer.parseInt(colour, 16) : 0xffffff);
  }
}
