package org.diffeoj.io.zarr;

import com.google.gson.JsonParseException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.Chunks;
import org.diffeoj.io.format.StoredArray;
import org.jspecify.annotations.Nullable;

/**
 * A Zarr array of version 2 or 3.
 *
 * @param prefix what a chunk's name starts with
 * @param axisOrder the axes as they lie within a chunk, the slowest first
 */
record ZarrArray(
    Path folder,
    int[] shape,
    int[] chunk,
    SampleType type,
    double fill,
    ByteOrder order,
    int[] axisOrder,
    String prefix,
    String separator,
    ChunkCodecs codecs,
    @Nullable Shards shards)
    implements StoredArray {
  private static final Map<String, String> KINDS =
      Map.of("u", "uint", "i", "int", "f", "float", "b", "bool");

  static ZarrArray ofVersion2(Path folder, Json array) {
    int[] shape = array.get("shape").sizes();
    String dtype = array.get("dtype").text("");
    String name =
        dtype.matches("[<>|][uifb][1248]")
            ? KINDS.get(dtype.substring(1, 2)) + 8 * (dtype.charAt(2) - '0')
            : dtype;
    boolean fortran = array.get("order").text("C").equals("F");
    List<Json> codecs =
        Stream.concat(
                array.get("filters").items().stream(),
                Stream.of(array.get("compressor")).filter(Json::exists))
            .toList();
    return new ZarrArray(
        folder,
        shape,
        array.get("chunks").sizes(),
        StoredArray.type(folder, name),
        fill(array),
        dtype.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        IntStream.range(0, shape.length).map(a -> fortran ? shape.length - 1 - a : a).toArray(),
        "",
        array.get("dimension_separator").text(".").equals("/") ? "/" : ".",
        ChunkCodecs.of(folder, codecs),
        null);
  }

  static ZarrArray ofVersion3(Path folder, Json array) {
    int[] shape = array.get("shape").sizes();
    int[] outer = array.get("chunk_grid").get("configuration").get("chunk_shape").sizes();
    List<Json> codecs = new ArrayList<>(array.get("codecs").items());
    Shards shards = null;
    int[] chunk = outer;
    if (codecs.size() == 1 && is(codecs.get(0), "sharding_indexed")) {
      Json sharding = codecs.remove(0).get("configuration");
      int[] inner = sharding.get("chunk_shape").sizes();
      chunk = inner;
      codecs.addAll(sharding.get("codecs").items());
      shards =
          new Shards(
              IntStream.range(0, outer.length).map(a -> Math.max(1, outer[a] / inner[a])).toArray(),
              sharding.get("index_location").text("").equals("start"),
              sharding.get("index_codecs").items().stream().anyMatch(codec -> is(codec, "crc32c")));
    }
    int[] axisOrder = IntStream.range(0, shape.length).toArray();
    if (is(codecs.get(0), "transpose")) {
      int[] given =
          Arrays.stream(codecs.remove(0).get("configuration").get("order").numbers())
              .mapToInt(axis -> (int) axis)
              .toArray();
      if (!Arrays.equals(Arrays.stream(given).sorted().toArray(), axisOrder)) {
        throw new JsonParseException("No permutation");
      }
      axisOrder = given;
    }
    boolean big =
        is(codecs.get(0), "bytes")
            && codecs.remove(0).get("configuration").get("endian").text("").equals("big");
    codecs.addAll(array.get("storage_transformers").items());
    Json keys = array.get("chunk_key_encoding");
    boolean old = is(keys, "v2");
    String separator =
        keys.get("configuration").get("separator").text(old ? "." : "/").equals("/") ? "/" : ".";
    return new ZarrArray(
        folder,
        shape,
        chunk,
        StoredArray.type(folder, array.get("data_type").text("")),
        fill(array),
        big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        axisOrder,
        old ? "" : "c" + separator,
        separator,
        ChunkCodecs.of(folder, codecs),
        shards);
  }

  @Override
  public Path file(int[] index) {
    return folder.resolve(
        Arrays.stream(shards == null ? index : shards.holding(index))
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(separator, prefix, "")));
  }

  @Override
  public boolean has(int[] index) throws IOException {
    if (shards == null || !Files.exists(file(index))) {
      return Files.exists(file(index));
    }
    try (RandomAccessFile in = new RandomAccessFile(file(index).toFile(), "r")) {
      return shards.place(in, index)[0] >= 0;
    }
  }

  @Override
  public Chunks.Strided read(int[] index) throws IOException {
    byte[] stored;
    if (shards == null) {
      stored = Files.readAllBytes(file(index));
    } else {
      try (RandomAccessFile in = new RandomAccessFile(file(index).toFile(), "r")) {
        long[] place = shards.place(in, index);
        stored = new byte[(int) place[1]];
        in.seek(place[0]);
        in.readFully(stored);
      }
    }
    return new Chunks.Strided(
        ByteBuffer.wrap(codecs.decode(stored, StoredArray.bytes(folder, chunk, type))).order(order),
        type,
        0,
        StoredArray.strides(chunk, axisOrder));
  }

  private static boolean is(Json named, String name) {
    return named.get("name").text("").equals(name);
  }

  private static double fill(Json array) {
    String fill = array.get("fill_value").text("0");
    return fill.equals("true") ? 1 : Calibrations.number(fill, 0);
  }
}
