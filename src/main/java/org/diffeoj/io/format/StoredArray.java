package org.diffeoj.io.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.diffeoj.InputException;
import org.diffeoj.imagej.SampleType;

/** An array of any number of axes, the slowest first, in chunks. */
public interface StoredArray {
  /** A chunk is held in memory whole, by every thread. */
  int MAX_CHUNK_BYTES = 1 << 30;

  int[] shape();

  int[] chunk();

  SampleType type();

  double fill();

  /** The file that holds the chunk at an index, if it is stored. */
  Path file(int[] index);

  /** The strides are those of all axes. */
  Chunks.Strided read(int[] index) throws IOException;

  /** Whether the chunk is stored. */
  default boolean has(int[] index) throws IOException {
    return Files.exists(file(index));
  }

  /** For a chunk whose axes lie in this order, the slowest first. */
  static int[] strides(int[] size, int[] order) {
    int[] strides = new int[size.length];
    for (int i = size.length - 1, stride = 1; i >= 0; stride *= size[order[i--]]) {
      strides[order[i]] = stride;
    }
    return strides;
  }

  static int bytes(Path array, int[] size, SampleType type) {
    double bytes = Arrays.stream(size).asDoubleStream().reduce(type.bytes, (a, b) -> a * b);
    if (bytes > MAX_CHUNK_BYTES) {
      throw new InputException(
          "'" + array + "' has chunks of more than 1 GB. Save it in smaller ones.");
    }
    return (int) bytes;
  }

  static SampleType type(Path array, String name) {
    return SampleType.named(name.matches("bool(8)?") ? "uint8" : name)
        .orElseThrow(
            () ->
                new InputException(
                    "Cannot read '"
                        + array
                        + "': its pixels are of the type "
                        + name
                        + ". Save them as integers or 32-bit floats."));
  }
}
