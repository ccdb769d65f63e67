package org.diffeoj.io.exchange;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.files.FileErrors;

/** Stanford's meshes, as text or binary. Their first element must be the vertices. */
final class Ply {
  private static final Pattern HEADER =
      Pattern.compile("(?s)ply\\s.{0,100000}?end_header[ \\t]*\\r?\\n");
  private static final Pattern VERTICES =
      Pattern.compile("(?sm)^element\\s+(\\w+)\\s+(\\d{1,9})\\s(.*?)^(?:element|end_header)");
  private static final Pattern PROPERTY = Pattern.compile("(?m)^property\\s+(\\w+)\\s+(\\w+)");

  private final Path file;
  private final byte[] bytes;
  private final String header;
  private final int count;
  private final List<String> types = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  private Ply(Path file) throws IOException {
    this.file = file;
    FileErrors.requireFile(file);
    FileErrors.requireMemory(file, 16.0 * (double) Files.size(file));
    bytes = Files.readAllBytes(file);
    Matcher start = HEADER.matcher(new String(bytes, ISO_8859_1));
    header = start.lookingAt() ? start.group() : "";
    Matcher first = VERTICES.matcher(header);
    if (!first.find() || !first.group(1).equals("vertex")) {
      throw FileErrors.damaged(file, "it does not begin with a header and vertices");
    }
    count = Integer.parseInt(first.group(2));
    PROPERTY
        .matcher(first.group(3))
        .results()
        .forEach(
            property -> {
              types.add(property.group(1));
              names.add(property.group(2));
            });
    if (types.contains("list") || columns("x", "y", "z").length == 0) {
      throw FileErrors.damaged(
          file, "its vertices are not x, y and z as floats, and other plain numbers");
    }
  }

  static byte[] carried(Path file, Vertices vertices) {
    try {
      Ply ply = new Ply(file);
      return ply.header.contains("format ascii") ? ply.asText(vertices) : ply.asBinary(vertices);
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  private byte[] asText(Vertices vertices) {
    NumberLines text =
        new NumberLines(file, new String(bytes, ISO_8859_1), Pattern.compile("\\S+"));
    int[] rows = IntStream.of(text.starting("\\s*[-+.\\d]")).limit(count).toArray();
    if (rows.length < count) {
      throw FileErrors.truncated(file);
    }
    carry(
        vertices,
        columns -> text.read(rows, columns),
        (values, columns) -> text.write(values, rows, columns));
    return text.text().getBytes(ISO_8859_1);
  }

  private byte[] asBinary(Vertices vertices) {
    ByteBuffer data =
        ByteBuffer.wrap(bytes)
            .order(
                header.contains("binary_big_endian")
                    ? ByteOrder.BIG_ENDIAN
                    : ByteOrder.LITTLE_ENDIAN);
    int[] offsets = new int[types.size() + 1];
    for (int c = 0; c < types.size(); c++) {
      offsets[c + 1] = offsets[c] + size(c);
    }
    int stride = offsets[types.size()];
    if (header.length() + (long) count * stride > bytes.length) {
      throw FileErrors.truncated(file);
    }
    IntBinaryOperator at = (vertex, column) -> header.length() + vertex * stride + offsets[column];
    carry(
        vertices,
        columns ->
            IntStream.range(0, count)
                .mapToObj(
                    v ->
                        IntStream.of(columns)
                            .mapToDouble(
                                c ->
                                    size(c) == 8
                                        ? data.getDouble(at.applyAsInt(v, c))
                                        : data.getFloat(at.applyAsInt(v, c)))
                            .toArray())
                .toList(),
        (values, columns) -> {
          for (int i = 0; i < 3 * count; i++) {
            int place = at.applyAsInt(i / 3, columns[i % 3]);
            if (size(columns[i % 3]) == 8) {
              data.putDouble(place, values.get(i / 3)[i % 3]);
            } else {
              data.putFloat(place, (float) values.get(i / 3)[i % 3]);
            }
          }
        });
    return bytes;
  }

  private void carry(
      Vertices vertices,
      Function<int[], List<double[]>> read,
      BiConsumer<List<double[]>, int[]> write) {
    List<double[]> corners = read.apply(columns("x", "y", "z"));
    if (!corners.stream().flatMapToDouble(Arrays::stream).allMatch(x -> Math.abs(x) < 1e15)) {
      throw FileErrors.damaged(file, "a vertex is no position");
    }
    vertices.carry(corners, "");
    write.accept(corners, columns("x", "y", "z"));
    int[] ofNormals = columns("nx", "ny", "nz");
    if (ofNormals.length > 0) {
      List<double[]> normals = read.apply(ofNormals);
      normals.forEach(vertices::turn);
      write.accept(normals, ofNormals);
    }
  }

  /** None unless all are there, as floats. */
  private int[] columns(String... wanted) {
    int[] columns =
        Stream.of(wanted)
            .mapToInt(names::indexOf)
            .filter(c -> c >= 0 && types.get(c).matches("float.*|double"))
            .toArray();
    return columns.length == wanted.length ? columns : new int[0];
  }

  private int size(int column) {
    String type = types.get(column);
    return type.matches("u?(char|int8)")
        ? 1
        : type.matches("u?(short|int16)") ? 2 : type.matches("double|float64") ? 8 : 4;
  }
}
