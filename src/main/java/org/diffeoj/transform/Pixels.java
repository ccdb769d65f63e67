package org.diffeoj.transform;

import java.util.Arrays;
import java.util.List;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import org.diffeoj.Internal;
import org.diffeoj.grid.Parallel;

/** Between ImgLib2 images and the flat arrays that the kernels work on. */
@Internal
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
    Parallel.rows(
        values.length / width,
        width,
        (from, to) -> {
          RandomAccess<? extends RealType<?>> access = pixels.randomAccess();
          long[] corner = pixels.minAsLongArray();
          for (int row = from; row < to; row++) {
            access.setPosition(corner);
            access.move(row % pixels.dimension(1), 1);
            if (pixels.numDimensions() == 3) {
              access.move(firstPlane + row / pixels.dimension(1), 2);
            }
            readRow(access, row * width, width, values);
          }
        });
    return values;
  }

  private static void readRow(
      RandomAccess<? extends RealType<?>> access, int start, int width, float[] values) {
    values[start] = access.get().getRealFloat();
    for (int x = 1; x < width; x++) {
      access.fwd(0);
      values[start + x] = access.get().getRealFloat();
    }
  }
}
