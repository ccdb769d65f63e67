package org.diffeoj.map.pixels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.imglib2.Interval;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/** Between ImgLib2 images and the flat arrays that the kernels work on. */
public final class Pixels {
  private Pixels() {}

  /** A copy of one channel, with x running fastest. */
  public static float[] toFloats(Image image, int channel) {
    return read(image.channels().get(channel), 0, image.geometry().grid().newField());
  }

  /** An image of one flat array per channel, uncopied. */
  public static Image wrap(Geometry geometry, List<float[]> channels) {
    long[] size = Arrays.stream(geometry.size()).asLongStream().toArray();
    return Image.of(geometry, channels.stream().map(c -> ArrayImgs.floats(c, size)).toList());
  }

  /** A copy of one plane of one channel. */
  public static float[] plane(Image image, int channel, int z) {
    int[] size = image.geometry().size();
    return read(image.channels().get(channel), z, new float[Math.multiplyExact(size[0], size[1])]);
  }

  private static float[] read(
      RandomAccessibleInterval<? extends RealType<?>> pixels, int firstPlane, float[] values) {
    int width = (int) pixels.dimension(0);
    int height = (int) pixels.dimension(1);
    Parallel.rows(
        values.length / width,
        width,
        (from, to) -> {
          for (int row = from, rows; row < to; row += rows) {
            int y = row % height;
            int z = firstPlane + row / height;
            rows = Math.min(to - row, height - y);
            if (!StoredPixels.copy(pixels, z, y * width, rows * width, values, row * width)) {
              readRows(pixels, y, z, rows, row * width, values);
            }
          }
        });
    return values;
  }

  private static void readRows(
      RandomAccessibleInterval<? extends RealType<?>> pixels,
      int y,
      int z,
      int rows,
      int start,
      float[] values) {
    int width = (int) pixels.dimension(0);
    RandomAccess<? extends RealType<?>> access = pixels.randomAccess();
    long[] position = pixels.minAsLongArray();
    position[1] += y;
    if (position.length == 3) {
      position[2] += z;
    }
    for (int row = 0; row < rows; row++, position[1]++) {
      access.setPosition(position);
      readRow(access, start + row * width, width, values);
    }
  }

  private static void readRow(
      RandomAccess<? extends RealType<?>> access, int start, int width, float[] values) {
    values[start] = access.get().getRealFloat();
    for (int x = 1; x < width; x++) {
      access.fwd(0);
      values[start + x] = access.get().getRealFloat();
    }
  }

  /** A view of an interval of the pixels, counted from 0, at its place in the whole image. */
  public static Image crop(Image image, Interval region) {

    List<RandomAccessibleInterval<? extends RealType<?>>> channels = new ArrayList<>();
    for (RandomAccessibleInterval<? extends RealType<?>> channel : image.channels()) {
      channels.add(Views.interval(Views.zeroMin(channel), region));
    }
    return Image.of(Placement.crop(image.geometry(), region), channels);
  }
}
