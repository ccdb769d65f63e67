package org.diffeoj.io.zarr;

import com.google.gson.JsonParseException;
import ij.measure.Calibration;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.grid.Cells;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.io.format.ArrayChunks;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Chunks;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.format.StoredArray;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/** OME-Zarr 0.4 and 0.5, plain Zarr arrays, and N5. */
public final class ZarrFormat {
  private static final List<String> DESCRIPTIONS =
      List.of("zarr.json", ".zattrs", ".zgroup", ".zarray", "attributes.json");
  private static final Map<String, String> ROLES =
      Map.of("x", "x", "y", "y", "z", "z", "c", "c", "channel", "c", "t", "t", "time", "t");

  private ZarrFormat() {}

  /**
   * Whether a path is a store's folder, or the file that describes it, which is all that a dialog
   * lets one pick.
   */
  public static boolean recognises(Path path) {
    return DESCRIPTIONS.stream()
            .anyMatch(
                name ->
                    Files.isRegularFile(path.resolve(name))
                        || (path.endsWith(name) && Files.exists(path)))
        // An N5 group need not describe itself.
        || Files.isRegularFile(path.resolve("s0/attributes.json"));
  }

  /** Every chunk and description. The work of a job that writes into the store is none. */
  public static List<Path> parts(Path path) throws IOException {
    Path folder = folderOf(path);
    try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(file -> !folder.relativize(file).toString().contains(".diffeoj-"))
          .filter(Files::isRegularFile)
          .sorted()
          .toList();
    }
  }

  private static Path folderOf(Path path) {
    return Files.isDirectory(path) ? path : path.resolve("..").normalize();
  }

  public static Source open(Path path) throws IOException {
    Path folder = folderOf(path);
    try {
      List<String> notes = new ArrayList<>();
      Multiscale image = Multiscale.of(folder, notes);
      List<Chunks> levels = new ArrayList<>();
      for (int level = 0; level < image.levels().size(); level++) {
        levels.add(chunks(level, image));
      }
      Layout layout = layout(image, (ArrayChunks) levels.get(0));
      Source.requireSize(
          folder, 1, 1, (double) layout.channels() * layout.slices() * layout.frames());
      return new Source(
          folder,
          layout,
          new Chunked(folder, layout, levels.get(0)).planes(),
          notes,
          levels,
          List.of());
    } catch (JsonParseException
        | NumberFormatException
        | IndexOutOfBoundsException
        | ArithmeticException
        | InvalidPathException e) {
      throw FileErrors.damaged(folder, "its description is garbled");
    } catch (InputException e) {
      throw String.valueOf(e.getMessage()).contains(String.valueOf(folder.getFileName()))
          ? e
          : FileErrors.about(folder, e);
    }
  }

  private static ArrayChunks chunks(int index, Multiscale image) throws IOException {
    Path level = image.levels().get(index);
    StoredArray array = Multiscale.array(level);
    int count = array.shape().length;
    String letters =
        image.axes().isEmpty() && count != 4 && count <= 5
            ? "tczyx".substring(5 - count)
            : image.axes().stream()
                .map(name -> ROLES.getOrDefault(name.toLowerCase(Locale.ROOT), "?"))
                .collect(Collectors.joining());
    if (!ArrayChunks.areAxes(letters, count) || array.chunk().length != count) {
      throw new InputException(
          "'"
              + level
              + "' does not say which of its "
              + count
              + " axes are x, y, z, channel and time. Save it as OME-Zarr, with those names.");
    }
    StoredArray.bytes(level, array.chunk(), array.type());
    int[] axes = ArrayChunks.axes(letters);
    double[] stated = image.firsts().isEmpty() ? new double[0] : image.firsts().get(index);
    double[] first = new double[stated.length == 0 ? 0 : 3];
    Arrays.setAll(first, a -> axes[a] < 0 ? 0 : stated[axes[a]]);
    ArrayChunks chunks = new ArrayChunks(array, axes, first);
    new Cells(chunks.size(), chunks.chunkSize()).count();
    return chunks;
  }

  private static Layout layout(Multiscale image, ArrayChunks finest) {
    int[] axes = finest.axes();
    int d = finest.length(2) > 1 ? 3 : 2;
    String unit = unit(image, axes[0]);
    double[] spacing = new double[d];
    double[] origin = new double[d];
    for (int a = 0; a < d; a++) {
      double factor = Units.factor(unit(image, axes[a]), unit);
      spacing[a] = image.scale().length == 0 ? 1 : factor * image.scale()[axes[a]];
      origin[a] = image.shift().length == 0 ? 0 : factor * image.shift()[axes[a]];
    }
    Geometry geometry =
        Geometry.of(Arrays.copyOf(finest.size(), d)).withSpacing(unit, spacing).withOrigin(origin);
    Json direction = image.attributes().get("diffeoj").get("direction");
    Calibration calibration = new Calibration();
    calibration.frameInterval =
        axes[4] < 0 || image.scale().length == 0
            ? 0
            : image.scale()[axes[4]] * Units.seconds(unit(image, axes[4]));
    Omero shown = Omero.read(image.attributes(), finest.length(3));
    boolean rgb =
        image.attributes().get("diffeoj").get("rgb").text("").equals("true")
            && finest.length(3) == 3
            && finest.array().type() == SampleType.UINT8;
    return new Layout(
        direction.exists() ? geometry.withDirection(direction.numbers()) : geometry,
        rgb ? 1 : finest.length(3),
        1,
        finest.length(4),
        Samples.of(rgb ? SampleType.RGB : finest.array().type()),
        rgb ? Appearance.PLAIN : shown.look(),
        calibration,
        rgb ? List.of() : shown.names());
  }

  private static String unit(Multiscale image, int axis) {
    String unit = image.units().isEmpty() ? "" : image.units().get(axis);
    return unit.isEmpty()
        ? Geometry.PIXEL
        : ZarrStore.UNITS.entrySet().stream()
            .filter(name -> name.getValue().equals(unit))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElse(unit);
  }
}
