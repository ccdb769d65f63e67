package org.diffeoj.engine.prepare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/**
 * One image, scaled and masked. As it is read, nothing here depends on the other image of a pair.
 *
 * @param ranges for each channel that was read, the values that became 0 and 1
 * @param shares how much each channel counts; they sum to 1
 * @param labels the channels of its {@link LabelCodes}, if any
 */
public record PreparedImage(
    Geometry geometry,
    List<Pyramid> channels,
    List<ValueRange> ranges,
    double[] shares,
    List<Pyramid> labels,
    Lazy<Specimen> specimen) {

  /** Each channel is scaled by its range or, if none are given, by its own. */
  static PreparedImage read(
      Image image, @Nullable Image mask, String role, Protocol protocol, List<ValueRange> given) {
    float[] counts = mask == null ? null : Pixels.toFloats(mask, 0);
    List<Pyramid> channels = new ArrayList<>();
    List<ValueRange> ranges = new ArrayList<>(given);
    for (int c = 0; c < image.channels().size(); c++) {
      Raster raw = Intensities.read(image, c, counts, role);
      Raster clean = protocol.smoothed() ? Intensities.smoothed(raw) : raw;
      clean = protocol.seeksFill() ? CanvasFill.removed(clean) : clean;
      if (given.isEmpty()) {
        ranges.add(
            protocol.smoothed() ? ValueRange.of(clean.values()) : Intensities.clippedRange(clean));
      }
      channels.add(new Pyramid(Intensities.scale(clean, ranges.get(c))));
    }
    return new PreparedImage(image.geometry(), channels, ranges);
  }

  private PreparedImage(Geometry geometry, List<Pyramid> channels, List<ValueRange> ranges) {
    this(
        geometry,
        channels,
        ranges,
        channels.stream().mapToDouble(channel -> 1.0 / channels.size()).toArray());
  }

  private PreparedImage(
      Geometry geometry, List<Pyramid> channels, List<ValueRange> ranges, double[] shares) {
    this(
        geometry,
        channels,
        ranges,
        shares,
        List.of(),
        new Lazy<>(() -> new Specimen(channels, shares)));
  }

  /** One channel that is scaled already. */
  public static PreparedImage of(Geometry geometry, Raster scaled) {
    return new PreparedImage(geometry, List.of(new Pyramid(scaled)), List.of(new ValueRange(0, 1)));
  }

  /** A label image alone, as its picture. */
  static PreparedImage ofLabels(
      Geometry geometry, @Nullable Image mask, LabelCodes codes, int side) {
    Pyramid picture =
        codes.picture(
            side, Lattice.of(geometry.grid()), mask == null ? null : Pixels.toFloats(mask, 0));
    return new PreparedImage(geometry, List.of(picture), List.of(new ValueRange(0, 1)));
  }

  PreparedImage withChannel(int index, Raster values) {
    List<Pyramid> others = new ArrayList<>(channels);
    others.set(index, new Pyramid(values));
    return new PreparedImage(geometry, others, ranges, shares);
  }

  /** Without the channels of weight 0, and without labels. */
  PreparedImage weighted(double... weights) {
    double sum = Arrays.stream(weights).sum();
    return new PreparedImage(
        geometry,
        IntStream.range(0, weights.length)
            .filter(c -> weights[c] > 0)
            .mapToObj(channels::get)
            .toList(),
        ranges,
        Arrays.stream(weights).filter(weight -> weight > 0).map(weight -> weight / sum).toArray());
  }

  /** The pose and the scores see the labels too, as half of the specimen. */
  PreparedImage withLabels(LabelCodes codes, int side, @Nullable Image mask) {
    Lattice lattice = channels.get(0).lattice();
    float[] counts = mask == null ? null : Pixels.toFloats(mask, 0);
    Lazy<Specimen> both =
        new Lazy<>(
            () ->
                new Specimen(
                    List.of(Specimen.mean(channels, shares), codes.picture(side, lattice, counts)),
                    new double[] {0.5, 0.5}));
    return new PreparedImage(
        geometry, channels, ranges, shares, codes.channels(side, lattice, counts), both);
  }
}
