package org.diffeoj.io.exchange;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.map.Warp;
import org.diffeoj.parallel.Parallel;

/**
 * QuPath's annotations. Only their coordinates change, which count pixels from the image's corner.
 */
public final class GeoJson {
  /** An edge is divided until it lies this near to its bent self, in pixels. */
  private static final double FLATNESS = 0.1;

  /** But an edge longer than this is always divided, since its middle may stay by chance. */
  private static final double LONGEST_EDGE = 32;

  private static final int MAX_DIVISIONS = 12;
  private static final long MAX_BYTES = 1L << 30;

  private final Path file;
  private final Warp warp;
  private long inside;
  private long outside;

  public GeoJson(Path file, Warp warp) {
    this.file = file;
    this.warp = warp;
    if (warp.input().dimensions() != 2) {
      throw new InputException(
          "The annotations in '"
              + file
              + "' are 2D, but the transform is 3D. Give them as ImageJ ROIs or as points.");
    }
  }

  public static boolean isNamed(Path file) {
    return List.of(".geojson", ".json").contains(FileNames.extension(file));
  }

  /** Writes the carried annotations to a path from {@link Outputs#reserve}. */
  public void carry(Path out, Consumer<String> warn) {
    JsonElement root = read();
    try {
      visit(root);
    } catch (IllegalStateException
        | IndexOutOfBoundsException
        | UnsupportedOperationException
        | NumberFormatException e) {
      throw FileErrors.damaged(file, "its coordinates are garbled");
    }
    if (inside + outside == 0) {
      throw new InputException(
          "'" + file + "' holds no annotations. In QuPath, export the objects as GeoJSON.");
    }
    if (outside > inside / 4) {
      warn.accept(
          "Many annotations lie outside the image of "
              + warp.input()
              + " pixels. If they were drawn on a larger copy, name it with the option drawn-on, and the other image with like.");
    }
    try (Writer text = Files.newBufferedWriter(out)) {
      new Gson().getAdapter(JsonElement.class).toJson(text, root);
    } catch (IOException e) {
      throw FileErrors.writing(out, e);
    }
  }

  private JsonElement read() {
    FileErrors.requireFile(file);
    try (Reader text = Files.newBufferedReader(file)) {
      if (Files.size(file) > MAX_BYTES) {
        throw new InputException(
            "'" + file + "' has more than 1 GB. Export fewer objects at a time.");
      }
      return JsonParser.parseReader(text);
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    } catch (JsonParseException e) {
      throw FileErrors.damaged(file, "it is not JSON in UTF-8");
    }
  }

  private void visit(JsonElement element) {
    Parallel.checkCancelled();
    if (element instanceof JsonArray items) {
      items.forEach(this::visit);
    } else if (element instanceof JsonObject object) {
      object.remove("bbox");
      if (object.has("coordinates")) {
        object.remove("isEllipse"); // QuPath would draw it as one again.
        object.add(
            "coordinates",
            carried(
                object.get("coordinates").getAsJsonArray(),
                !String.valueOf(object.get("type")).contains("Point")));
      }
      for (String key : List.of("features", "geometry", "geometries", "nucleusGeometry")) {
        visit(object.get(key));
      }
      if (object.get("properties") instanceof JsonObject properties) {
        visit(properties.get("childObjects"));
      }
    }
  }

  /** A position, a path of them, or arrays of those. */
  private JsonArray carried(JsonArray array, boolean joined) {
    if (isPosition(array)) {
      double[] at = position(array);
      boolean within =
          at[0] >= 0
              && at[1] >= 0
              && at[0] <= warp.input().size()[0]
              && at[1] <= warp.input().size()[1];
      inside += within ? 1 : 0;
      outside += within ? 0 : 1;
      return like(array, move(at));
    }
    JsonArray carried = new JsonArray();
    for (int i = 0; i < array.size(); i++) {
      JsonArray item = array.get(i).getAsJsonArray();
      if (joined && i > 0 && isPosition(item)) {
        divide(
            position(array.get(i - 1).getAsJsonArray()),
            position(item),
            MAX_DIVISIONS,
            at -> carried.add(like(item, at)));
      }
      carried.add(carried(item, joined));
    }
    return carried;
  }

  /** Hands on the carried points between the ends of an edge. */
  private void divide(double[] from, double[] to, int depth, Consumer<double[]> points) {
    double length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (depth == 0 || length < 2) {
      return;
    }
    double[] middle = {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2};
    double[] a = move(from);
    double[] b = move(to);
    double[] moved = move(middle);
    if (length > LONGEST_EDGE
        || Math.hypot(moved[0] - (a[0] + b[0]) / 2, moved[1] - (a[1] + b[1]) / 2) > FLATNESS) {
      divide(from, middle, depth - 1, points);
      points.accept(moved);
      divide(middle, to, depth - 1, points);
    }
  }

  private double[] move(double[] at) {
    return Arrays.stream(warp.carry(at[0] - 0.5, at[1] - 0.5))
        .map(x -> Math.round(1000 * (x + 0.5)) / 1000.0)
        .toArray();
  }

  private static boolean isPosition(JsonArray array) {
    return !array.isEmpty() && !array.get(0).isJsonArray();
  }

  private static double[] position(JsonArray array) {
    return new double[] {array.get(0).getAsDouble(), array.get(1).getAsDouble()};
  }

  private static JsonArray like(JsonArray original, double[] at) {
    JsonArray position = original.deepCopy();
    position.set(0, new JsonPrimitive(at[0]));
    position.set(1, new JsonPrimitive(at[1]));
    return position;
  }
}
