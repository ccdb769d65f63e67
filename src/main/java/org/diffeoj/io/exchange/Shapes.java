package org.diffeoj.io.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.io.table.TableText;

/**
 * Neurons (SWC), meshes (OBJ, PLY) and Slicer's markups. Each is carried into its own format, and
 * only its coordinates change.
 */
public final class Shapes {
  private static final Pattern WORD = Pattern.compile("[^\\s,;]+");
  private static final Pattern CELL = Pattern.compile("(?:^|(?<=,))(?:\"[^\"]*\"|[^,\\r\\n]*)");

  private Shapes() {}

  public static boolean isNamed(Path file) {
    return String.valueOf(file.getFileName()).matches("(?i).*\\.(swc|obj|ply|fcsv|mrk\\.json)");
  }

  public static void carry(Path file, Vertices vertices, Path out) {
    byte[] bytes =
        switch (FileNames.extension(file)) {
          case ".ply" -> Ply.carried(file, vertices);
          case ".swc" -> neuron(file, vertices).getBytes(UTF_8);
          case ".obj" -> mesh(file, vertices).getBytes(UTF_8);
          case ".fcsv" -> fiducials(file, vertices).getBytes(UTF_8);
          default -> markups(file, vertices).getBytes(UTF_8);
        };
    try {
      Files.write(out, bytes);
    } catch (IOException e) {
      throw FileErrors.writing(out, e);
    }
  }

  /** A node is its number, its type, x, y, z, its radius and its parent. */
  private static String neuron(Path file, Vertices vertices) {
    NumberLines text = new NumberLines(file, TableText.read(file).text(), WORD);
    int[] rows = some(file, text.starting("\\s*\\d"));
    // Commas may also part the entries.
    if (text.starting("\\s*\\d+[ \\t;].*\\d,\\d").length > 0) {
      throw new InputException("'" + file + "' has decimal commas. Save it with decimal points.");
    }
    List<double[]> nodes = text.read(rows, 2, 3, 4, 5);
    vertices.carry(nodes, "");
    nodes.forEach(node -> node[3] *= vertices.scale());
    text.write(nodes, rows, 2, 3, 4, 5);
    return text.text();
  }

  private static String mesh(Path file, Vertices vertices) {
    NumberLines text = new NumberLines(file, TableText.read(file).text(), Pattern.compile("\\S+"));
    int[] rows = some(file, text.starting("\\s*v\\s"));
    List<double[]> corners = text.read(rows, 1, 2, 3);
    vertices.carry(corners, "");
    text.write(corners, rows, 1, 2, 3);
    rows = text.starting("\\s*vn\\s");
    List<double[]> normals = text.read(rows, 1, 2, 3);
    normals.forEach(vertices::turn);
    text.write(normals, rows, 1, 2, 3);
    return text.text();
  }

  /** Slicer's older list. It is in RAS unless it says LPS, or 1. */
  private static String fiducials(Path file, Vertices vertices) {
    NumberLines text = new NumberLines(file, TableText.read(file).text(), CELL);
    int[] rows = some(file, text.starting("[^#\\s]"));
    List<double[]> points = text.read(rows, 1, 2, 3);
    inSlicer(
        points,
        text.starting("(?i)#\\s*CoordinateSystem\\s*=\\s*(LPS|1)").length == 0,
        "mm",
        vertices);
    text.write(points, rows, 1, 2, 3);
    return text.text();
  }

  private static String markups(Path file, Vertices vertices) {
    try {
      JsonObject root = JsonParser.parseString(TableText.read(file).text()).getAsJsonObject();
      for (JsonElement element :
          Objects.requireNonNullElse(root.getAsJsonArray("markups"), new JsonArray())) {
        markup(file, element.getAsJsonObject(), vertices);
      }
      if (!root.has("markups")) {
        throw new JsonParseException("No markups");
      }
      return new GsonBuilder()
          .setPrettyPrinting()
          .disableHtmlEscaping()
          .serializeNulls()
          .create()
          .toJson(root);
    } catch (JsonParseException
        | IllegalStateException
        | ClassCastException
        | UnsupportedOperationException
        | NumberFormatException
        | IndexOutOfBoundsException e) {
      throw FileErrors.damaged(file, "it does not hold Slicer's markups");
    }
  }

  private static void markup(Path file, JsonObject markup, Vertices vertices) {
    if (markup.has("center")) {
      throw new InputException(
          "'" + file + "' holds a box or a plane, which cannot bend. Mark its corners as points.");
    }
    List<JsonArray> stored =
        Objects.requireNonNullElse(markup.getAsJsonArray("controlPoints"), new JsonArray())
            .asList()
            .stream()
            .map(point -> point.getAsJsonObject().get("position"))
            .filter(JsonArray.class::isInstance)
            .map(JsonArray.class::cast)
            .toList();
    List<double[]> points =
        stored.stream()
            .map(at -> IntStream.range(0, 3).mapToDouble(a -> at.get(a).getAsDouble()).toArray())
            .toList();
    if (!points.stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      throw new NumberFormatException("Not a position");
    }
    String unit =
        markup.get("coordinateUnits") instanceof JsonArray coded
            ? coded.get(0).getAsString()
            : markup.has("coordinateUnits") ? markup.get("coordinateUnits").getAsString() : "mm";
    if (!points.isEmpty()) {
      inSlicer(
          points, String.valueOf(markup.get("coordinateSystem")).contains("RAS"), unit, vertices);
    }
    for (int i = 0; i < 3 * points.size(); i++) {
      stored.get(i / 3).set(i % 3, new JsonPrimitive(points.get(i / 3)[i % 3]));
    }
    markup.remove("measurements"); // Slicer measures anew.
  }

  private static void inSlicer(List<double[]> points, boolean ras, String unit, Vertices vertices) {
    Consumer<double[]> flip =
        point -> Arrays.setAll(point, a -> ras && a < 2 ? -point[a] : point[a]);
    points.forEach(flip);
    vertices.carry(points, unit);
    points.forEach(flip);
  }

  private static int[] some(Path file, int[] rows) {
    if (rows.length == 0) {
      throw new InputException("'" + file + "' holds no points. Check that it is the right file.");
    }
    return rows;
  }
}
