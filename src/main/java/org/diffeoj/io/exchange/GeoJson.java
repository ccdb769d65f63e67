package org.diffeoj.io.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import com.google.gson.stream.MalformedJsonException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.function.IOConsumer;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.io.format.Compression;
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
  private static final TypeAdapter<JsonElement> TREE = new Gson().getAdapter(JsonElement.class);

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
    return String.valueOf(file.getFileName()).matches("(?i).*\\.(geo)?json(\\.gz|\\.zip)?");
  }

  /** QuPath zips them under the plain name .zip, as ImageJ does its ROIs. */
  public static boolean holdsAnnotations(Path file) {
    if (isNamed(file) || !FileNames.extension(file).equals(".zip")) {
      return isNamed(file);
    }
    try (ZipInputStream archive = new ZipInputStream(Files.newInputStream(file))) {
      return seek(archive);
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  private static boolean seek(ZipInputStream archive) throws IOException {
    for (ZipEntry entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
      if (entry.getName().matches("(?i)(?!__MACOSX).*\\.(geo)?json")) {
        return true;
      }
    }
    return false;
  }

  private InputStream unpacked(InputStream in) throws IOException {
    if (FileNames.extension(file).equals(".zip")) {
      ZipInputStream archive = new ZipInputStream(new BufferedInputStream(in));
      seek(archive);
      return archive;
    }
    return FileNames.extension(file).equals(".gz") ? Compression.GZIP.expanding(in) : in;
  }

  /** Writes the carried annotations to a path from {@link Outputs#reserve}. */
  public void carry(Path out, Consumer<String> warn) {
    FileErrors.requireFile(file);
    try (InputStream bytes = Files.newInputStream(file);
        JsonReader in = new JsonReader(new InputStreamReader(unpacked(bytes), UTF_8.newDecoder()));
        Output output = new Output(out)) {
      in.setStrictness(Strictness.LENIENT); // QuPath writes a missing measurement as NaN.
      if (in.peek() == JsonToken.BEGIN_OBJECT) {
        carryCollection(in, output);
      } else {
        carryFeatures(in, output);
      }
      if (in.peek() != JsonToken.END_DOCUMENT) {
        throw new MalformedJsonException("It goes on after its end");
      }
    } catch (MalformedJsonException | CharacterCodingException e) {
      throw FileErrors.damaged(file, "it is not JSON in UTF-8");
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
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
  }

  /** One feature is in memory at a time. Any other object is small, and is carried whole. */
  private void carryCollection(JsonReader in, Output out) throws IOException {
    JsonObject members = new JsonObject();
    in.beginObject();
    out.write(JsonWriter::beginObject);
    while (in.hasNext()) {
      String key = in.nextName();
      if (key.equals("features") && in.peek() == JsonToken.BEGIN_ARRAY) {
        carryMembers(members, out);
        out.write(json -> json.name(key));
        carryFeatures(in, out);
      } else {
        members.add(key, TREE.read(in));
      }
    }
    carryMembers(members, out);
    in.endObject();
    out.write(JsonWriter::endObject);
  }

  private void carryMembers(JsonObject members, Output out) {
    carryTree(members);
    members.asMap().forEach((key, value) -> out.write(json -> TREE.write(json.name(key), value)));
    members.asMap().clear();
  }

  private void carryFeatures(JsonReader in, Output out) throws IOException {
    if (in.peek() != JsonToken.BEGIN_ARRAY) {
      throw new MalformedJsonException("It is neither an object nor an array");
    }
    in.beginArray();
    out.write(JsonWriter::beginArray);
    while (in.hasNext()) {
      JsonElement feature = TREE.read(in);
      carryTree(feature);
      out.write(json -> TREE.write(json, feature));
    }
    in.endArray();
    out.write(JsonWriter::endArray);
  }

  private void carryTree(JsonElement tree) {
    try {
      visit(tree);
    } catch (CancellationException stopped) {
      throw stopped;
    } catch (IllegalStateException
        | IndexOutOfBoundsException
        | UnsupportedOperationException
        | NumberFormatException e) {
      throw FileErrors.damaged(file, "its coordinates are garbled");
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
        visit(properties.get("children"));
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
    double[] at = {array.get(0).getAsDouble(), array.get(1).getAsDouble()};
    if (!Double.isFinite(at[0] + at[1])) {
      throw new NumberFormatException("Not a position");
    }
    return at;
  }

  private static JsonArray like(JsonArray original, double[] at) {
    JsonArray position = original.deepCopy();
    position.set(0, new JsonPrimitive(at[0]));
    position.set(1, new JsonPrimitive(at[1]));
    return position;
  }

  /** Keeps a failure to write apart from one to read. */
  private static final class Output implements AutoCloseable {
    private final Path path;
    private final JsonWriter json;

    Output(Path path) {
      this.path = path;
      try {
        json =
            new JsonWriter(
                new BufferedWriter(
                    new OutputStreamWriter(packed(Files.newOutputStream(path)), UTF_8)));
      } catch (IOException e) {
        throw FileErrors.writing(path, e);
      }
    }

    private OutputStream packed(OutputStream out) throws IOException {
      if (FileNames.extension(path).equals(".zip")) {
        ZipOutputStream archive = new ZipOutputStream(new BufferedOutputStream(out));
        archive.putNextEntry(new ZipEntry("annotations.geojson"));
        return archive;
      }
      return FileNames.extension(path).equals(".gz") ? new GZIPOutputStream(out, 1 << 16) : out;
    }

    void write(IOConsumer<JsonWriter> step) {
      try {
        step.accept(json);
      } catch (IOException e) {
        throw FileErrors.writing(path, e);
      }
    }

    @Override
    public void close() {
      write(JsonWriter::close);
    }
  }
}
