package org.diffeoj.io.hdf5;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;

/** An HDF5 file, whose library's failures become refusals. */
public final class Hdf5File {
  private static final int MAX_DEPTH = 8;

  /** One transform of ITK. */
  public record ItkTransform(String name, double[] parameters, double[] fixed) {}

  private Hdf5File() {}

  public static boolean recognises(byte[] start) {
    return new String(start, ISO_8859_1).startsWith("\u0089HDF");
  }

  /** In the file's order. */
  public static List<ItkTransform> itkTransforms(Path file) {
    return guarded(
        file,
        () -> {
          try (HdfFile hdf = new HdfFile(file)) {
            if (!(hdf.getChildren().get("TransformGroup") instanceof Group all)) {
              throw new InputException(
                  "'" + file + "' holds no transform of ITK or ANTs. Check the path.");
            }
            List<ItkTransform> found = new ArrayList<>();
            for (int i = 0; all.getChildren().get(Integer.toString(i)) instanceof Group one; i++) {
              found.add(
                  new ItkTransform(
                      String.join(
                          "", (String[]) one.getDatasetByPath("TransformType").getDataFlat()),
                      parameters(file, one, "formParameters"),
                      parameters(file, one, "formFixedParameters")));
            }
            return found;
          }
        });
  }

  /** Older releases of ITK misspell these names. */
  private static double[] parameters(Path file, Group transform, String ending) {
    for (Node node : transform) {
      if (node.getName().endsWith(ending) && node instanceof Dataset values && !values.isEmpty()) {
        FileErrors.requireMemory(file, 3.0 * values.getSizeInBytes());
        return numbers(values.getDataFlat());
      }
    }
    return new double[0];
  }

  static double[] numbers(Object array) {
    return IntStream.range(0, Array.getLength(array))
        .mapToDouble(i -> ((Number) Array.get(array, i)).doubleValue())
        .toArray();
  }

  /** The arrays of numbers that can be images, by name. */
  static Stream<Dataset> arrays(Group group, int depth) {
    return group.getChildren().values().stream()
        .sorted(Comparator.comparing(Node::getName))
        .flatMap(
            node ->
                node instanceof Group below && depth < MAX_DEPTH
                    ? arrays(below, depth + 1)
                    : node instanceof Dataset array
                            && array.getDimensions().length >= 2
                            && !array.isEmpty()
                            && Hdf5Array.holdsNumbers(array)
                        ? Stream.of(array)
                        : Stream.empty());
  }

  static <T> T guarded(Path file, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (InputException | CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new InputException(
          "Cannot read '"
              + file
              + "': it is damaged, or uses a filter of HDF5 other than gzip, LZF or LZ4. Save it again, with gzip.",
          e);
    }
  }
}
