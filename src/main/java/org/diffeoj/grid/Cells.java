package org.diffeoj.grid;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An array of two or three dimensions, cut into equal cells; those at its far ends may be smaller.
 */
public record Cells(int[] size, int[] cell) implements Serializable {
  public int along(int axis) {
    return (size[axis] - 1) / cell[axis] + 1;
  }

  public int count() {
    return IntStream.range(0, size.length).map(this::along).reduce(1, Math::multiplyExact);
  }

  /** The place of a cell, from its number. Numbers run along x first. */
  public int[] index(int number) {
    int[] index = new int[size.length];
    for (int a = 0, rest = number; a < index.length; rest /= along(a++)) {
      index[a] = rest % along(a);
    }
    return index;
  }

  public Region region(int number) {
    int[] min = index(number);
    Arrays.setAll(min, a -> min[a] * cell[a]);
    return new Region(min, cell).within(size);
  }

  /** The numbers of the cells that a region touches, in order. */
  public IntStream touching(Region region) {
    Region inside = region.within(size);
    IntStream numbers = inside.isEmpty() ? IntStream.empty() : IntStream.of(0);
    for (int a = size.length - 1; a >= 0; a--) {
      int axis = a;
      numbers =
          numbers.flatMap(
              n ->
                  IntStream.rangeClosed(
                          inside.min(axis) / cell[axis], (inside.end(axis) - 1) / cell[axis])
                      .map(i -> n * along(axis) + i));
    }
    return numbers;
  }
}
