package org.diffeoj.io.zarr;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.io.format.StoredArray;

/**
 * What a store says of its image. Each list runs over the arrays' axes, the slowest first.
 *
 * @param levels the folders of its arrays, the finest first
 * @param firsts where each level's first pixel lies, in pixels of the finest; none if it does not
 *     say
 * @param axes letters of {@link ArrayChunks#LETTERS}; none if it does not name them
 * @param scale none if it gives no pixel size; {@code shift} and {@code units} likewise
 */
record Multiscale(
    List<Path> levels,
    List<double[]> firsts,
    List<String> axes,
    double[] scale,
    double[] shift,
    List<String> units,
    Json attributes) {
  /** One array alone. */
  Multiscale(
      Path array,
      List<String> axes,
      double[] scale,
      double[] shift,
      List<String> units,
      Json attributes) {
    this(List.of(array), List.of(), axes, scale, shift, units, attributes);
  }

  /** For lists that begin with the fastest axis, as N5's do. */
  Multiscale reversed() {
    return new Multiscale(
        levels,
        firsts.stream().map(Multiscale::reversed).toList(),
        reversed(axes),
        reversed(scale),
        reversed(shift),
        reversed(units),
        attributes);
  }

  private static double[] reversed(double[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(a -> values[values.length - 1 - a])
        .toArray();
  }

  private static List<String> reversed(List<String> words) {
    return IntStream.range(0, words.size()).mapToObj(a -> words.get(words.size() - 1 - a)).toList();
  }

  private Multiscale withLevels(List<Path> all, Json ofGroup) {
    return new Multiscale(all, List.of(), axes, scale, shift, units, ofGroup);
  }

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
      return ofArray(levels.get(0), attributes(levels.get(0))).withLevels(levels, attributes);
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
  private static Multiscale ofOme(Path folder, Json attributes, int level) throws IOException {
    Json multiscale = first(attributes);
    List<Json> all = multiscale.get("datasets").items();
    List<Json> datasets = all.subList(level, all.size());
    List<Path> levels =
        datasets.stream().map(set -> folder.resolve(set.get("path").text(""))).toList();
    List<Json> axes = multiscale.get("axes").items();
    Json n5 = Json.read(levels.get(0).resolve("attributes.json"));
    if (n5.exists() && axes.isEmpty()) {
      return N5Calibration.of(levels.get(0), n5, attributes).withLevels(levels, attributes);
    }
    int count = axes.isEmpty() ? 5 : axes.size();
    double[][] finest = placement(folder, datasets.get(0), multiscale, count);
    List<double[]> firsts = new ArrayList<>();
    for (Json dataset : datasets) {
      double[] shift = placement(folder, dataset, multiscale, count)[1];
      Arrays.setAll(shift, a -> (shift[a] - finest[1][a]) / finest[0][a]);
      // Many programs average their levels, and leave out the translation that this calls for.
      boolean stated = steps(dataset).anyMatch(step -> step.get("translation").exists());
      firsts.add(stated ? shift : new double[0]);
    }
    List<String> names =
        axes.stream()
            .map(
                axis ->
                    axis.get("type").text("").matches("channel|time")
                        ? axis.get("type").text("")
                        : axis.get("name").or(axis).text(""))
            .toList();
    List<String> units = axes.stream().map(axis -> axis.get("unit").text("")).toList();
    Multiscale image =
        new Multiscale(levels, firsts, names, finest[0], finest[1], units, attributes);
    // In N5, Fiji lists the fastest axis first, and programs in Python list it last.
    return n5.exists() && names.indexOf("x") < names.indexOf("y") ? image.reversed() : image;
  }

  private static Stream<Json> steps(Json owner) {
    return owner.get("coordinateTransformations").items().stream();
  }

  /** A level's scale and its shift. */
  private static double[][] placement(Path folder, Json dataset, Json multiscale, int count) {
    double[] scale = new double[count];
    double[] shift = new double[count];
    Arrays.fill(scale, 1);
    for (Json step : Stream.concat(steps(dataset), steps(multiscale)).toList()) {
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
    return new double[][] {scale, shift};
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
          folder,
          names.stream().map(name -> name.text("")).toList(),
          new double[0],
          new double[0],
          List.of(),
          own);
    }
    return N5Calibration.of(folder, own, above);
  }
}
