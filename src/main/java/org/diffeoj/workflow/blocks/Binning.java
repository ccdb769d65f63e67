package org.diffeoj.workflow.blocks;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.io.format.Chunks;
import org.diffeoj.transform.Geometry;

/** Coarser copies of an image, in which each pixel is the mean of a box of finer ones. */
final class Binning {
  /** So many fine pixels are read at a time. */
  private static final double PIECE = 1 << 21;

  static final long BYTES = 96 << 20;

  private static final int FEWEST_PIXELS = 4;

  private Binning() {}

  /**
   * Along each axis, what brings the finest one so many times coarser. Long pixels wait until the
   * others are as long.
   */
  static int[] factors(Geometry image, double ratio) {
    double[] spacing = image.spacing();
    int[] size = image.size();
    double finest =
        IntStream.range(0, size.length)
            .filter(a -> size[a] >= 2 * FEWEST_PIXELS)
            .mapToDouble(a -> spacing[a])
            .min()
            .orElse(0);
    return IntStream.range(0, size.length)
        .map(
            a ->
                Integer.highestOneBit(
                    (int)
                        Math.max(
                            1,
                            Math.min(
                                (double) size[a] / FEWEST_PIXELS,
                                Math.sqrt(2) * ratio * finest / spacing[a]))))
        .toArray();
  }

  static Geometry binned(Geometry image, int[] factors) {
    return coarser(
        image,
        IntStream.range(0, factors.length)
            .map(a -> (image.size()[a] - 1) / factors[a] + 1)
            .toArray(),
        Arrays.stream(factors).asDoubleStream().toArray());
  }

  /** A level that a file has. Its factors are whole if the sizes allow. */
  static Geometry stored(Geometry image, Chunks level) {
    int[] size = Arrays.copyOf(level.size(), image.dimensions());
    double[] factors = new double[size.length];
    for (int a = 0; a < size.length; a++) {
      double exact = (double) image.size()[a] / size[a];
      factors[a] =
          Math.abs(image.size()[a] / Math.rint(exact) - size[a]) < 1 ? Math.rint(exact) : exact;
    }
    Geometry averaged = coarser(image, size, factors);
    return level.first().length == 0
        ? averaged
        : averaged.withOrigin(
            image.indexToWorld().apply(Arrays.copyOf(level.first(), size.length)));
  }

  private static Geometry coarser(Geometry image, int[] size, double[] factors) {
    return Geometry.of(size)
        .withSpacing(
            image.unit(),
            IntStream.range(0, size.length)
                .mapToDouble(a -> factors[a] * image.spacing()[a])
                .toArray())
        .withDirection(image.direction())
        .withOrigin(
            image
                .indexToWorld()
                .apply(Arrays.stream(factors).map(factor -> (factor - 1) / 2).toArray()));
  }

  /**
   * A region of the coarser copy.
   *
   * @param labels whether to take each box's middle pixel instead
   */
  static float[][] read(
      Function<Region, float[][]> fine,
      int[] fineSize,
      int channels,
      int[] factors,
      Region region,
      boolean labels) {
    float[][] out = new float[channels][(int) region.points()];
    Deque<Region> parts = new ArrayDeque<>(List.of(region));
    while (!parts.isEmpty()) {
      Region part = parts.pop();
      Region source = part.scaled(factors).within(fineSize);
      if (source.points() > PIECE && part.points() > 1) {
        parts.addAll(part.halves());
        continue;
      }
      float[][] values = fine.apply(source);
      for (int c = 0; c < channels; c++) {
        part.copy(bin(values[c], source, Arrays.copyOf(factors, 3), part, labels), region, out[c]);
      }
    }
    return out;
  }

  private static float[] bin(
      float[] values, Region source, int[] factors, Region part, boolean labels) {
    float[] out = new float[(int) part.points()];
    int deep = Math.max(1, factors[2]);
    for (int z = 0, at = 0; z < part.size(2); z++) {
      for (int y = 0; y < part.size(1); y++, at += part.size(0)) {
        int rows = Math.min(factors[1], source.size(1) - y * factors[1]);
        int slices = Math.min(deep, source.size(2) - z * deep);
        for (int line = 0; line < rows * slices; line++) {
          int from =
              ((z * deep + line / rows) * source.size(1) + y * factors[1] + line % rows)
                  * source.size(0);
          if (!labels) {
            addRow(values, from, source.size(0), factors[0], 1f / (rows * slices), out, at);
          }
          for (int x = 0; labels && line == slices / 2 * rows + rows / 2 && x < part.size(0); x++) {
            out[at + x] =
                values[from + Math.min(source.size(0) - 1, x * factors[0] + factors[0] / 2)];
          }
        }
      }
    }
    return out;
  }

  private static void addRow(
      float[] values, int from, int length, int factor, float weight, float[] out, int at) {
    for (int start = 0, x = at; start < length; start += factor, x++) {
      int count = Math.min(factor, length - start);
      float sum = 0;
      for (int i = 0; i < count; i++) {
        sum += values[from + start + i];
      }
      out[x] += weight * sum / count;
    }
  }
}
