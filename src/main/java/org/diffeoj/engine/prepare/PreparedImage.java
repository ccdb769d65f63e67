package org.diffeoj.engine.prepare;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.map.Lazy;
import org.diffeoj.map.Pixels;
import org.diffeoj.map.ValueRange;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/**
 * One image, scaled and masked. Nothing here depends on the other image of a pair.
 *
 * @param ranges for each channel, the values that became 0 and 1
 */
public record PreparedImage(
    Geometry geometry, List<Pyramid> channels, List<ValueRange> ranges, Lazy<Specimen> specimen) {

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
    this(geometry, channels, ranges, new Lazy<>(() -> new Specimen(channels)));
  }

  PreparedImage withChannel(int index, Raster values) {
    List<Pyramid> others = new ArrayList<>(channels);
    others.set(index, new Pyramid(values));
    return new PreparedImage(geometry, others, ranges);
  }
}
