package org.diffeoj.io.zarr;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.Chunks;
import org.diffeoj.io.format.StoredArray;

/** An N5 dataset. It lists its axes from the fastest, and each chunk starts with its own size. */
record N5Array(Path folder, int[] shape, int[] chunk, SampleType type, ChunkCodecs codecs)
    implements StoredArray {
  static N5Array of(Path folder, Json attributes) {
    Json compression =
        attributes
            .get("compression")
            .or(
                new Json(
                    new Gson()
                        .toJsonTree(
                            Map.of("type", attributes.get("compressionType").text("raw")))));
    return new N5Array(
        folder,
        reversed(attributes.get("dimensions").sizes()),
        reversed(attributes.get("blockSize").sizes()),
        StoredArray.type(folder, attributes.get("dataType").text("")),
        ChunkCodecs.of(folder, List.of(compression)));
  }

  @Override
  public double fill() {
    return 0;
  }

  @Override
  public Path file(int[] index) {
    return folder.resolve(
        Arrays.stream(reversed(index))
            .mapToObj(Integer::toString)
            .collect(Collectors.joining("/")));
  }

  @Override
  public Chunks.Strided read(int[] index) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file(index)));
    int d = shape.length;
    if (in.remaining() < 4 + 4 * d || in.getInt() != d) {
      throw new IOException("its header is garbled");
    }
    int[] size = new int[d];
    for (int a = d - 1; a >= 0; a--) {
      size[a] = in.getInt();
      if (size[a] > chunk[a] || size[a] < Math.min(chunk[a], shape[a] - index[a] * chunk[a])) {
        throw new IOException("it has the wrong size");
      }
    }
    byte[] bytes =
        codecs.decode(
            Arrays.copyOfRange(in.array(), in.position(), in.limit()),
            StoredArray.bytes(folder, size, type));
    return new Chunks.Strided(
        ByteBuffer.wrap(bytes),
        type,
        0,
        StoredArray.strides(size, IntStream.range(0, d).toArray()));
  }

  private static int[] reversed(int[] values) {
    return IntStream.range(0, values.length).map(i -> values[values.length - 1 - i]).toArray();
  }
}
