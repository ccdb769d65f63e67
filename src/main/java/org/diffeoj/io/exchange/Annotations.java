package org.diffeoj.io.exchange;

import com.google.gson.Gson;
import ij.process.FloatPolygon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.diffeoj.files.FileErrors;

/** Writes named regions as GeoJSON for QuPath. */
public final class Annotations {
  private Annotations() {}

  /** Each region is its parts, and each part its outer ring and its holes. */
  public static void write(
      Map<Long, List<List<FloatPolygon>>> regions, Function<Long, String> names, Path file) {
    List<Object> features = new ArrayList<>();
    regions.forEach(
        (label, parts) ->
            features.add(
                new TreeMap<>(
                    Map.of(
                        "type",
                        "Feature",
                        "geometry",
                        new TreeMap<>(
                            Map.of(
                                "type",
                                "MultiPolygon",
                                "coordinates",
                                parts.stream()
                                    .map(part -> part.stream().map(Annotations::closed).toList())
                                    .toList())),
                        "properties",
                        new TreeMap<>(
                            Map.of(
                                "objectType",
                                "annotation",
                                "name",
                                names.apply(label),
                                "classification",
                                Map.of("name", names.apply(label)),
                                "measurements",
                                Map.of("label", label)))))));
    try {
      Files.writeString(
          file,
          new Gson()
              .toJson(
                  new TreeMap<>(Map.of("type", "FeatureCollection", "features", features))
                      .descendingMap()));
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  private static List<float[]> closed(FloatPolygon ring) {
    return IntStream.rangeClosed(0, ring.npoints)
        .mapToObj(p -> new float[] {ring.xpoints[p % ring.npoints], ring.ypoints[p % ring.npoints]})
        .toList();
  }
}
