package org.diffeoj.io.zarr;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;

/**
 * What a store says of its image. Each list runs over the arrays' axes, the slowest first.
 *
 * @param levels the folders of its arrays, the finest first
 * @param axes letters of {@link ArrayChunks#LETTERS}; none if it does not name them
 * @param scale none if it gives no pixel size; {@code shift} and {@code units} likewise
 */
record Multiscale(
    List<Path> levels,
    List<String> axes,
    double[] scale,
    double[] shift,
    List<String> units,
    Json attributes) {
  static Multiscale of(Path folder, List<String> notes) throws IOException {
    Json attributes = attributes(folder);
    Json ome = attributes.get("ome").or(attributes);
    if (ome.get("multiscales").exists()) {
      return ofOme(folder, attributes, 0);
    }
    if (isArray(folder)) {
      return ofArray(folder, attributes);
    }
    if (ome.get("bioformats2raw.layout").exists() && !ome.get("plate").exists()) {
      if (Files.isDirectory(folder.resolve("1"))) {
        notes.add(
            "It holds several images, of which the first is used. For another, give its numbered folder.");
      }
      return of(folder.resolve("0"), notes);
    }
    try (Stream<Path> entries = Files.list(folder)) {
      List<Path> levels =
          entries
              .filter(
                  entry -> String.valueOf(entry.getFileName()).matches("s\\d") && isArray(entry))
              .sorted()
              .toList();
      if (levels.isEmpty()) {
        throw new InputException(
            "'"
                + folder
                + "' is a group without an image of its own. Give the folder of one image within it.");
      }
      Multiscale finest = ofArray(levels.get(0), attributes(levels.get(0)));
      return new Multiscale(
          levels, finest.axes, finest.scale, finest.shift, finest.units, attributes);
    }
  }

  static StoredArray array(Path folder) throws IOException {
    Json three = Json.read(folder.resolve("zarr.json"));
    Json two = Json.read(folder.resolve(".zarray"));
    Json n5 = Json.read(folder.resolve("attributes.json"));
    if (!three.or(two).or(n5).exists()) {
      throw FileErrors.damaged(folder, "the description of this array is missing");
    }
    return three.exists()
        ? ZarrArray.ofVersion3(folder, three)
        : two.exists() ? ZarrArray.ofVersion2(folder, two) : N5Array.of(folder, n5);
  }

  private static boolean isArray(Path folder) {
    try {
      return Files.exists(folder.resolve(".zarray"))
          || Json.read(folder.resolve("zarr.json")).get("shape").exists()
          || Json.read(folder.resolve("attributes.json")).get("dimensions").exists();
    } catch (IOException e) {
      throw FileErrors.reading(folder, e);
    }
  }

  private static Json attributes(Path folder) throws IOException {
    return Json.read(folder.resolve("zarr.json"))
        .get("attributes")
        .or(Json.read(folder.resolve(".zattrs")))
        .or(Json.read(folder.resolve("attributes.json")));
  }

  private static Json first(Json attributes) {
    return attributes.get("ome").or(attributes).get("multiscales").items().stream()
        .findFirst()
        .orElse(new Json(null));
  }

  /** From a level of an OME-Zarr image on. */
  private static Multiscale ofOme(Path folder, Json attributes, int level) {
    Json multiscale = first(attributes);
    List<Json> datasets = multiscale.get("datasets").items();
    List<Json> axes = multiscale.get("axes").items();
    int count = axes.isEmpty() ? 5 : axes.size();
    double[] scale = new double[count];
    double[] shift = new double[count];
    Arrays.fill(scale, 1);
    for (Json step :
        Stream.of(datasets.get(level), multiscale)
            .flatMap(owner -> owner.get("coordinateTransformations").items().stream())
            .toList()) {
      String type = step.get("type").text("");
      double[] by = step.get(type).numbers();
      if (!type.equals("identity")
          && (!List.of("scale", "translation").contains(type) || by.length != count)) {
        throw new InputException(
            "'"
                + folder
                + "' is placed by a transformation of the type '"
                + type
                + "' that DiffeoJ cannot follow. Save it with one scale and one translation for each axis.");
      }
      for (int a = 0; a < by.length; a++) {
        scale[a] *= type.equals("scale") ? by[a] : 1;
        shift[a] = type.equals("scale") ? shift[a] * by[a] : shift[a] + by[a];
      }
    }
    return new Multiscale(
        datasets.stream()
            .skip(level)
            .map(dataset -> folder.resolve(dataset.get("path").text("")))
            .toList(),
        axes.stream()
            .map(
                axis ->
                    axis.get("type").text("").matches("channel|time")
                        ? axis.get("type").text("")
                        : axis.get("name").or(axis).text(""))
            .toList(),
        scale,
        shift,
        axes.stream().map(axis -> axis.get("unit").text("")).toList(),
        attributes);
  }

  /** A level of the image that it lies in, or an array on its own. */
  private static Multiscale ofArray(Path folder, Json own) throws IOException {
    Path parent = folder.toAbsolutePath().normalize().resolve("..").normalize();
    Json above = attributes(parent);
    int level =
        first(above).get("datasets").items().stream()
            .map(dataset -> dataset.get("path").text(""))
            .toList()
            .indexOf(String.valueOf(folder.getFileName()));
    if (level >= 0) {
      return ofOme(parent, above, level);
    }
    if (!own.get("dimensions").exists()) {
      List<Json> names =
          Json.read(folder.resolve("zarr.json"))
              .get("dimension_names")
              .or(own.get("_ARRAY_DIMENSIONS"))
              .items();
      return new Multiscale(
          List.of(folder),
          names.stream().map(name -> name.text("")).toList(),
          new double[0],
          new double[0],
          List.of(),
          own);
    }
    // N5 lists the fastest axis first, and may give the pixel size of the full resolution.
    Json resolution =
        own.get("pixelResolution").or(above.get("pixelResolution")).or(own.get("resolution"));
    double[] full = resolution.get("dimensions").or(resolution).numbers();
    double[] factors =
        own.get("pixelResolution").exists() || !own.get("resolution").exists()
            ? own.get("downsamplingFactors").numbers()
            : new double[0];
    int last = full.length - 1;
    double[] scale =
        IntStream.rangeClosed(0, last)
            .mapToDouble(a -> full[last - a] * (factors.length > 0 ? factors[last - a] : 1))
            .toArray();
    List<String> axes =
        new ArrayList<>(own.get("axes").items().stream().map(axis -> axis.text("")).toList());
    Collections.reverse(axes);
    String unit =
        resolution
            .get("unit")
            .or(own.get("units").items().stream().findFirst().orElse(new Json(null)))
            .text("");
    return new Multiscale(
        List.of(folder), axes, scale, new double[0], Collections.nCopies(scale.length, unit), own);
  }
}
