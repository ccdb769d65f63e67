package org.diffeoj.io.format;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;

/**
 * An array as one resolution of an image.
 *
 * @param axes which of the array's axes are x, y, z, channel and time; −1 for one that it lacks
 */
public record ArrayChunks(StoredArray array, int[] axes, double[] first) implements Chunks {
  public static final String LETTERS = "xyzct";

  /** From one letter for each of the array's axes. */
  public static int[] axes(String letters) {
    return LETTERS.chars().map(letters::indexOf).toArray();
  }

  /** Whether the letters name x, y and other axes once each. */
  public static boolean areAxes(String letters, int count) {
    return letters.matches("[xyzct]{" + count + "}")
        && letters.chars().distinct().count() == count
        && letters.contains("x")
        && letters.contains("y");
  }

  /** Along one of {@link #LETTERS}. */
  public int length(int role) {
    return axes[role] < 0 ? 1 : array.shape()[axes[role]];
  }

  @Override
  public int[] size() {
    return IntStream.range(0, 3).map(this::length).toArray();
  }

  @Override
  public int[] chunkSize() {
    return IntStream.range(0, 3).map(this::chunkLength).toArray();
  }

  @Override
  public double fill() {
    return array.fill();
  }

  @Override
  public boolean isAbsent(int[] index, int frame, int[] channels) {
    return Arrays.stream(channels)
        .noneMatch(channel -> Files.exists(array.file(place(index, channel, frame))));
  }

  @Override
  public List<Optional<Strided>> read(int[] index, int frame, int[] channels) {
    Map<Integer, Optional<Strided>> decoded = new HashMap<>();
    return Arrays.stream(channels)
        .mapToObj(
            channel ->
                decoded
                    .computeIfAbsent(
                        channel / chunkLength(3), key -> decode(place(index, channel, frame)))
                    .map(
                        chunk -> {
                          int[] strides =
                              Arrays.stream(axes)
                                  .map(axis -> axis < 0 ? 0 : chunk.strides()[axis])
                                  .toArray();
                          return new Strided(
                              chunk.bytes(),
                              chunk.type(),
                              channel % chunkLength(3) * strides[3]
                                  + frame % chunkLength(4) * strides[4],
                              strides);
                        }))
        .toList();
  }

  private Optional<Strided> decode(int[] place) {
    try {
      return array.has(place) ? Optional.of(array.read(place)) : Optional.empty();
    } catch (IOException e) {
      throw new InputException(
          "The chunk '"
              + array.file(place)
              + "' cannot be read: "
              + FileErrors.reason(e)
              + ". Copy or convert the image again.",
          e);
    }
  }

  private int[] place(int[] index, int channel, int frame) {
    int[] byRole = {index[0], index[1], index[2], channel / chunkLength(3), frame / chunkLength(4)};
    int[] place = new int[array.shape().length];
    for (int role = 0; role < axes.length; role++) {
      if (axes[role] >= 0) {
        place[axes[role]] = byRole[role];
      }
    }
    return place;
  }

  private int chunkLength(int role) {
    return axes[role] < 0 ? 1 : array.chunk()[axes[role]];
  }
}
