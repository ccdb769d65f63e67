package org.diffeoj.io.zarr;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.Folders;
import org.diffeoj.grid.Cells;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.imagej.WideIntegers;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.space.Units;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Geometry;

/**
 * An OME-Zarr 0.4 image that is being written, cell by cell and by any number of processes.
 *
 * @param levels the finest first
 * @param cell the size of a chunk
 */
public record ZarrStore(
    String folder, List<Geometry> levels, int[] cell, SampleType type, int channels, int frames)
    implements Serializable {
  static final Map<String, String> UNITS =
      Map.of(
          "nm",
          "nanometer",
          "µm",
          "micrometer",
          "mm",
          "millimeter",
          "cm",
          "centimeter",
          "m",
          "meter",
          "inch",
          "inch");

  /**
   * Writes the description. Colours become channels, and calibrated values floats. The last of the
   * longest sides of a chunk serves all further axes.
   */
  public static ZarrStore create(Path folder, Layout layout, List<Geometry> levels, int... most) {
    SampleType own = layout.samples.type();
    SampleType type =
        own == SampleType.RGB
            ? SampleType.UINT8
            : layout.samples.isCalibrated() ? SampleType.FLOAT32 : own;
    int[] cell = levels.get(0).size();
    Arrays.setAll(cell, a -> Math.min(cell[a], most[Math.min(a, most.length - 1)]));
    ZarrStore store =
        new ZarrStore(
            folder.toAbsolutePath().toString(),
            List.copyOf(levels),
            cell,
            type,
            layout.valueChannels(),
            layout.frames());
    store.describe(layout);
    return store;
  }

  public Cells cells(int level) {
    return new Cells(levels.get(level).size(), cell);
  }

  /**
   * A cell that is all 0 gets no file. Wide labels among the values stand for those of {@code
   * integers}.
   */
  public void write(
      int level, int number, int frame, int channel, float[] values, WideIntegers integers) {
    Region region = cells(level).region(number);
    float[] whole = values;
    if (!Arrays.equals(region.size(), cell)) {
      Region chunk = new Region(region.min(), cell);
      whole = new float[(int) chunk.points()];
      region.copy(values, chunk, whole);
    }
    Samples plain = Samples.of(type);
    byte[] bytes =
        new Samples(type, plain.offset(), 1, integers)
            .toBytes(new float[][] {whole}, ByteOrder.LITTLE_ENDIAN)
            .array();
    if (bytes[0] != 0 || !Arrays.equals(bytes, 1, bytes.length, bytes, 0, bytes.length - 1)) {
      int[] index = cells(level).index(number);
      Folders.writeAtomically(
          Path.of(
              folder,
              Integer.toString(level),
              byAxis(frame, channel, a -> index[a]).stream()
                  .map(String::valueOf)
                  .collect(Collectors.joining("/"))),
          Blosc.pack(bytes, type.bytes));
    }
  }

  /** Says how to show the channels, once all levels are written. */
  public void finish(Layout layout) {
    try {
      Chunked coarsest = Chunked.of(ZarrFormat.open(Path.of(folder)), levels.size() - 1);
      JsonObject attributes =
          JsonParser.parseString(Files.readString(Path.of(folder, ".zattrs"))).getAsJsonObject();
      attributes.add(
          "omero", new Gson().toJsonTree(object("channels", Omero.describe(layout, coarsest))));
      save(".zattrs", attributes);
    } catch (IOException e) {
      throw FileErrors.writing(Path.of(folder), e);
    }
  }

  private void describe(Layout layout) {
    Geometry finest = levels.get(0);
    String unit =
        UNITS.keySet().stream()
            .filter(
                known ->
                    Units.comparable(known, finest.unit())
                        && Units.factor(finest.unit(), known) == 1)
            .findFirst()
            .orElse("µm");
    double factor = Units.factor(finest.unit(), unit);
    double seconds = layout.frameSeconds();
    List<Object> datasets = new ArrayList<>();
    for (int l = 0; l < levels.size(); l++) {
      Geometry level = levels.get(l);
      datasets.add(
          object(
              "path",
              Integer.toString(l),
              "coordinateTransformations",
              List.of(
                  object(
                      "type",
                      "scale",
                      "scale",
                      byAxis(seconds > 0 ? seconds : 1, 1.0, a -> factor * level.spacing()[a])),
                  object(
                      "type",
                      "translation",
                      "translation",
                      byAxis(0.0, 0.0, a -> factor * level.origin()[a])))));
      save(
          l + "/.zarray",
          object(
              "zarr_format",
              2,
              "shape",
              byAxis(frames, channels, a -> level.size()[a]),
              "chunks",
              byAxis(1, 1, a -> cell[a]),
              "dtype",
              (type.bytes == 1 ? "|" : "<") + Names.of(type).charAt(0) + type.bytes,
              "fill_value",
              0,
              "order",
              "C",
              "filters",
              JsonNull.INSTANCE,
              "dimension_separator",
              "/",
              "compressor",
              object("id", "blosc", "cname", "zstd", "clevel", 3, "shuffle", 1, "blocksize", 0)));
    }
    List<Map<Object, Object>> axes =
        byAxis(
            object("name", "t", "type", "time"),
            object("name", "c", "type", "channel"),
            a -> object("name", "xyz".substring(a, a + 1), "type", "space"));
    for (Map<Object, Object> axis : axes) {
      if ("space".equals(axis.get("type"))
          ? Units.comparable(finest.unit(), unit)
          : "time".equals(axis.get("type")) && seconds > 0) {
        axis.put("unit", "time".equals(axis.get("type")) ? "second" : UNITS.get(unit));
      }
    }
    Map<Object, Object> attributes =
        object(
            "multiscales",
            List.of(object("version", "0.4", "axes", axes, "datasets", datasets)),
            "diffeoj",
            object(
                "direction",
                finest.direction(),
                "rgb",
                layout.samples.type() == SampleType.RGB && channels == 3));
    save(".zattrs", attributes);
    save(".zgroup", object("zarr_format", 2));
  }

  /**
   * In the order of the stored axes: time and channel, if there are several, and then z, y and x.
   */
  private <T> List<T> byAxis(T time, T channel, IntFunction<T> space) {
    List<T> values = new ArrayList<>();
    if (frames > 1) {
      values.add(time);
    }
    if (channels > 1) {
      values.add(channel);
    }
    for (int a = cell.length - 1; a >= 0; a--) {
      values.add(space.apply(a));
    }
    return values;
  }

  static Map<Object, Object> object(Object... keysAndValues) {
    Map<Object, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put(keysAndValues[i], keysAndValues[i + 1]);
    }
    return object;
  }

  private void save(String name, Object json) {
    Folders.writeAtomically(
        Path.of(folder, name),
        new GsonBuilder()
            .serializeNulls()
            .disableHtmlEscaping()
            .setPrettyPrinting()
            .create()
            .toJson(json)
            .getBytes(StandardCharsets.UTF_8));
  }
}
