package org.diffeoj.grid;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A box of pixels or nodes in two or three dimensions. Along a missing z, it is the one plane 0.
 */
public record Region(int[] min, int[] size) implements Serializable {
  public static Region of(int... size) {
    return new Region(new int[size.length], size);
  }

  /** The least that holds these positions, with a margin. */
  public static Region around(double[] least, double[] greatest, int margin) {
    double limit = Integer.MAX_VALUE / 2.0 - margin;
    int[] min =
        Arrays.stream(least)
            .mapToInt(x -> (int) Math.floor(Math.max(-limit, Math.min(limit, x))) - margin)
            .toArray();
    return new Region(
        min,
        IntStream.range(0, min.length)
            .map(
                a ->
                    (int) Math.ceil(Math.max(-limit, Math.min(limit, greatest[a])))
                        + margin
                        - min[a]
                        + 1)
            .toArray());
  }

  public int min(int axis) {
    return axis < min.length ? min[axis] : 0;
  }

  public int size(int axis) {
    return axis < size.length ? size[axis] : 1;
  }

  /** Just past the last. */
  public int end(int axis) {
    return min(axis) + size(axis);
  }

  public double points() {
    return (double) size(0) * size(1) * size(2);
  }

  public boolean isEmpty() {
    return points() == 0;
  }

  /** Where a point lies in an array of the region. */
  public int indexOf(int x, int y, int z) {
    return ((z - min(2)) * size[1] + y - min[1]) * size[0] + x - min[0];
  }

  public Region within(int... whole) {
    return intersection(of(whole));
  }

  public Region intersection(Region other) {
    int[] from = new int[min.length];
    Arrays.setAll(from, a -> Math.max(min[a], other.min(a)));
    return new Region(
        from,
        IntStream.range(0, min.length)
            .map(a -> Math.max(0, Math.min(end(a), other.end(a)) - from[a]))
            .toArray());
  }

  public Region grown(IntUnaryOperator margin) {
    return new Region(
        IntStream.range(0, min.length).map(a -> min[a] - margin.applyAsInt(a)).toArray(),
        IntStream.range(0, min.length).map(a -> size[a] + 2 * margin.applyAsInt(a)).toArray());
  }

  /** The same part of an array whose pixels are so many times finer. */
  public Region scaled(int... factors) {
    return new Region(
        IntStream.range(0, min.length).map(a -> min[a] * factors[a]).toArray(),
        IntStream.range(0, min.length).map(a -> size[a] * factors[a]).toArray());
  }

  /** Cut across its longest axis. */
  public List<Region> halves() {
    int axis =
        IntStream.range(0, min.length).reduce((a, b) -> size[b] >= size[a] ? b : a).orElseThrow();
    int[] first = size.clone();
    int[] second = size.clone();
    int[] middle = min.clone();
    first[axis] = size[axis] / 2;
    second[axis] -= first[axis];
    middle[axis] += first[axis];
    return List.of(new Region(min, first), new Region(middle, second));
  }

  /** Copies what it shares with another region from its array to the other's. */
  public void copy(float[] values, Region other, float[] out) {
    Region shared = intersection(other);
    for (int z = shared.min(2); z < shared.end(2) && !shared.isEmpty(); z++) {
      for (int y = shared.min(1); y < shared.end(1); y++) {
        System.arraycopy(
            values,
            indexOf(shared.min(0), y, z),
            out,
            other.indexOf(shared.min(0), y, z),
            shared.size(0));
      }
    }
  }
}
